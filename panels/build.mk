# The built-in panels are compiled by the loader that reads a user's JSON. EXTRA_PANELS=my.json adds to them.
PANEL_FILES := $(sort $(wildcard panels/*.json)) $(EXTRA_PANELS)
PANEL_LOADER := panels/load.c panels/json.c panels/json_parser.c
CORE_SOURCES += $(BUILD)/builtin_panels.c $(PANEL_LOADER)

$(BUILD)/compile-panels$(EXE): $(call objects,panels/compile.c $(PANEL_LOADER) $(call sources,controllers))
	$(LINK) $^ -o $@

$(BUILD)/builtin_panels.c: $(BUILD)/compile-panels$(EXE) $(PANEL_FILES)
	$(RUN) $< $(PANEL_FILES) >$@.part
	@mv $@.part $@
