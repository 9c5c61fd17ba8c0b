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
