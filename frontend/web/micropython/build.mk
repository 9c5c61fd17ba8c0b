# MicroPython, for the page and as a command for Node. docs/micropython.md describes it.
MICROPYTHON := frontend/web/micropython
MICROPYTHON_PACKAGE := node_modules/@micropython/micropython-webassembly-pyscript
MICROPYTHON_COMMAND := $(BUILD)/oledemu-micropython.cjs

# What run.ts needs.
MICROPYTHON_BUILT := $(addprefix $(WEB)/,machine.js machine.wasm micropython.js micropython.wasm python-modules.js)

.PHONY: micropython micropython-test
micropython:
	@scripts/install-packages build web
	@$(MAKE) --no-print-directory $(MICROPYTHON_COMMAND)

# A recording needs no pictures, goldens or JSON. Their code wants libraries, is never called, and stays undefined.
MACHINE_OMITS := %/animation.c %/gif.c %/pictures.c %/png.c %/report_json.c %/expect.c %/progress.c %_windows.c
MACHINE_PARTS := $(CORE_SOURCES) frontend/input/names.c frontend/input/number.c \
	$(filter-out $(MACHINE_OMITS),$(call sources,$(addprefix frontend/,board common input/edges live output session)))

$(WEB)/machine-parts.a: $(call web_objects,$(MACHINE_PARTS))
	@rm -f $@
	emar qcs $@ $^

$(WEB)/machine.js: $(call web_objects,$(call sources,$(MICROPYTHON))) $(WEB)/machine-parts.a
	$(WEB_LINK) -sENVIRONMENT=web -sINITIAL_MEMORY=64MB -sWARN_ON_UNDEFINED_SYMBOLS=0 \
	    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sEXPORTED_RUNTIME_METHODS=FS,UTF8ToString $^ -o $@
$(WEB)/machine.wasm: $(WEB)/machine.js ;

# The package's loader fetches its WebAssembly, and under Node it starts a prompt. This copy takes the WebAssembly from
# its caller, and believes that it is in a worker.
$(WEB)/micropython.js: $(NODE_MODULES)
	@mkdir -p $(@D)
	sed 's/let Module={locateFile/let Module={instantiateWasm:options.instantiateWasm,locateFile/' \
	    $(MICROPYTHON_PACKAGE)/micropython.mjs | node_modules/.bin/esbuild --minify --log-level=error \
	    --define:process=undefined --define:globalThis.process=undefined --define:globalThis.WorkerGlobalScope=true \
	    --define:import.meta.url='"file:///"' >$@.part
	@mv $@.part $@

$(WEB)/micropython.wasm: $(NODE_MODULES)
	@mkdir -p $(@D)
	cp $(MICROPYTHON_PACKAGE)/micropython.wasm $@

$(WEB)/python-modules.js: $(wildcard $(MICROPYTHON)/python/*.py) $(NODE_MODULES)
	@mkdir -p $(@D)
	{ echo 'export default {'; for file in $(notdir $(filter %.py,$^)); do echo "'$$file': require('./$(MICROPYTHON)/python/$$file'),"; done; \
	  echo '};'; } | $(BUNDLE) --loader:.py=text --format=esm --outfile=$@

$(MICROPYTHON_COMMAND): $(wildcard $(MICROPYTHON)/*.ts) $(MICROPYTHON_BUILT) emu/oledemu.h
	$(BUNDLE) $(MICROPYTHON)/command.ts --platform=node --minify --define:VERSION='"$(VERSION)"' --outfile=$@
	@chmod +x $@

MICROPYTHON_TESTS := $(patsubst tests/micropython/%.ts,$(WEB)/micropython-tests/%.cjs,$(wildcard tests/micropython/*.test.ts))

$(WEB)/micropython-tests/%.cjs: tests/micropython/%.ts $(wildcard tests/micropython/*.ts $(MICROPYTHON)/*.ts) $(MICROPYTHON_BUILT)
	$(BUNDLE) --platform=node $< --outfile=$@

micropython-test: micropython
	@$(MAKE) --no-print-directory $(MICROPYTHON_TESTS) $(BUILD)/oledemu
	OLEDEMU=$(abspath $(BUILD))/oledemu node --test --test-reporter=spec $(MICROPYTHON_TESTS)
