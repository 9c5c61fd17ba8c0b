VIEW_PACKAGES := sdl2 SDL2_ttf fontconfig
VIEW_MODEL := $(call sources,frontend/view/model)
VIEW_OBJECTS := $(call objects,$(call sources,frontend/view))

# The model needs no SDL, so it is tested everywhere.
TEST_SOURCES += $(VIEW_MODEL)
$(BUILD)/run-tests $(BUILD)/oledemu-view $(BUILD)/bench-seek $(BUILD)/fuzz-view_options: LIBRARIES += -pthread

$(BUILD)/fuzz-view_options: $(call objects,tests/fuzz/view_options.c $(VIEW_MODEL)) $(PARTS)
	$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

$(BUILD)/bench-seek: $(call objects,scripts/bench/seek.c $(VIEW_MODEL)) $(PARTS)
	$(LINK) $^ $(LIBRARIES) -o $@

ifeq ($(shell $(PKG_CONFIG) --exists $(VIEW_PACKAGES) 2>/dev/null && echo yes),yes)
all: $(BUILD)/oledemu-view

$(VIEW_OBJECTS): INCLUDES += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(VIEW_PACKAGES)))

$(BUILD)/oledemu-view: $(VIEW_OBJECTS) $(call objects,$(VIEW_MODEL) $(BUILD)/view_example.c) $(PARTS)
	$(LINK) $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs $(VIEW_PACKAGES)) -o $@

# What opens with no input is compiled in, so that an installed copy needs no file.
$(BUILD)/view_example.c: examples/weather.oled
	@mkdir -p $(@D)
	{ echo 'const char view_example[] = {'; od -An -v -td1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } >$@.part
	@mv $@.part $@
endif
