# The page, build/oledemu.html. Only the targets of this folder need emscripten and npm. docs/web.md describes them.
EMCC ?= emcc
WEB := $(BUILD)/web
WEB_CFLAGS ?= -O2

# Debian's emscripten finds its own node modules only through NODE_PATH.
EMSCRIPTEN = NODE_PATH=$${NODE_PATH:+$$NODE_PATH:}/usr/share/nodejs $(EMCC)

# It makes NAME.js, whose default export loads the module, and NAME.wasm, which the script gives to `instantiateWasm`.
WEB_LINK = $(EMSCRIPTEN) $(WEB_CFLAGS) --no-entry -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 \
	-sENVIRONMENT=worker -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sWASM_BIGINT -sDYNAMIC_EXECUTION=0

web_objects = $(patsubst %.c,$(WEB)/obj/%.o,$(1))

$(WEB)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(EMSCRIPTEN) -std=c11 -I. -D_GNU_SOURCE $(WARNINGS) $(WEB_CFLAGS) -MMD -MP -c $< -o $@

NODE_MODULES := node_modules/.package-lock.json
$(NODE_MODULES): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

# An import of "built/NAME" is a file in $(WEB). A .wasm or .gz file comes as its bytes.
BUNDLE = node_modules/.bin/esbuild --bundle --log-level=warning --target=es2022 --alias:built=$(abspath $(WEB)) \
	--loader:.wasm=binary --loader:.gz=binary

include $(wildcard frontend/web/*/build.mk)

# ---- The C code ----

# These need a library or a terminal. The page has its own in their place, or does not call them.
NATIVE_ONLY := input/captures/unzip output/animation output/gif output/png output/report_json session/expect \
	session/progress
PAGE_FOLDERS := common fix fix/text input input/* output session web
PAGE_SOURCES := $(CORE_SOURCES) \
	$(filter-out $(NATIVE_ONLY:%=frontend/%.c) %_windows.c,$(call sources,$(PAGE_FOLDERS:%=frontend/%)))
TEST_SOURCES += frontend/web/timeline.c frontend/web/rows.c

# The search for edges is written for SSE2, which emscripten turns into WebAssembly's own vectors.
$(WEB)/obj/frontend/input/%.o: WEB_CFLAGS += -msimd128 -msse2

# Each function of script.h calls the one of that name that worker/module.ts gives to the loader.
$(WEB)/script-library.js: frontend/web/script.h
	@mkdir -p $(@D)
	sed -n 's/^[a-z]* \([a-z_]*\)(.*/LibraryManager.library.\1 = function () { return Module["script"].\1(...arguments); };/p' $< >$@

$(WEB)/page.js: $(call web_objects,$(PAGE_SOURCES)) $(WEB)/script-library.js
	$(WEB_LINK) -sEXPORTED_FUNCTIONS=_malloc,_free -sEXPORTED_RUNTIME_METHODS=FS --js-library $(WEB)/script-library.js \
	    $(filter %.o,$^) -o $@
$(WEB)/page.wasm: $(WEB)/page.js ;

# ---- The scripts, and the file that holds everything ----

PAGE := $(BUILD)/oledemu.html
WEB_SCRIPTS := $(wildcard frontend/web/*.ts) $(NODE_MODULES)
PAGE_BUNDLE = $(BUNDLE) --minify --legal-comments=none --metafile=$@.json --outfile=$@ $<

$(WEB)/%.wasm.gz: $(WEB)/%.wasm
	gzip -9n <$< >$@.part
	@mv $@.part $@

# The libraries ask for the address of their file, and a worker that is made from text has none.
# MicroPython's loader imports "module" only under Node.
$(WEB)/%.worker: frontend/web/worker/%.ts $(wildcard frontend/web/worker/*.ts) $(WEB_SCRIPTS)
	$(PAGE_BUNDLE) --define:import.meta.url='""' --external:module

$(WEB)/emulator.worker: $(WEB)/page.js $(WEB)/page.wasm.gz
$(WEB)/interpreter.worker: $(wildcard $(MICROPYTHON)/*.ts) $(MICROPYTHON_BUILT) $(WEB)/machine.wasm.gz \
	$(WEB)/micropython.wasm.gz

$(WEB)/ui.js: frontend/web/ui/main.ts $(wildcard frontend/web/ui/*.ts) $(WEB_SCRIPTS) $(WEB)/emulator.worker \
		$(WEB)/interpreter.worker $(wildcard examples/*.* examples/micropython/*.py)
	$(PAGE_BUNDLE) $(foreach kind,worker c oled py,--loader:.$(kind)=text) --loader:.sr=binary

$(WEB)/assemble.cjs: frontend/web/assemble.ts $(NODE_MODULES)
	$(BUNDLE) --platform=node $< --outfile=$@

$(PAGE): $(WEB)/assemble.cjs $(WEB)/ui.js frontend/web/index.html frontend/web/style.css
	node $< $@ $(WEB)/ui.js $(addprefix $(WEB)/,ui.js.json emulator.worker.json interpreter.worker.json)

.PHONY: web web-test web-bench web-pictures
web:
	@scripts/install-packages build web
	@$(MAKE) --no-print-directory $(PAGE)

# ---- Chromium drives the page for the tests, the benchmark and the pictures in the manual ----

$(WEB)/run/%.mjs: %.ts $(wildcard tests/web/*.ts) $(NODE_MODULES)
	$(BUNDLE) --platform=node --format=esm --packages=external $< --outfile=$@
	@ln -sfn $(CURDIR)/node_modules $(WEB)/node_modules

define drive_page
	@scripts/install-packages build web web-test
	+@$(MAKE) --no-print-directory $(PAGE) $(BUILD)/oledemu $(1)
	OLEDEMU=$(abspath $(BUILD))/oledemu OLEDEMU_PAGE=$(abspath $(PAGE)) node $(2)
endef

WEB_TESTS ?= $(patsubst %.ts,$(WEB)/run/%.mjs,$(wildcard tests/web/*.test.ts))

web-test:
	$(call drive_page,$(WEB_TESTS),--test --test-concurrency=1 --test-reporter=spec $(WEB_TESTS))

web-bench:
	$(call drive_page,$(WEB)/run/scripts/web/bench.mjs,$(WEB)/run/scripts/web/bench.mjs $(BUILD)/bench $(BENCH_CAPTURES))

web-pictures:
	$(call drive_page,$(WEB)/run/scripts/web/pictures.mjs,$(WEB)/run/scripts/web/pictures.mjs docs/images)
