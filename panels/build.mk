# The built-in panels are compiled by the loader that reads a user's JSON. EXTRA_PANELS=my.json adds to them.
PANEL_FILES := $(sort $(wildcard panels/*.json)) $(EXTRA_PANELS)
PANEL_LOADER := panels/load.c panels/json.c
CORE_SOURCES += $(BUILD)/builtin_panels.c
FRONTEND_SOURCES += $(PANEL_LOADER)

$(BUILD)/compile-panels: $(call objects,panels/compile.c $(PANEL_LOADER) $(call sources,controllers))
	$(LINK) $^ $(shell $(PKG_CONFIG) --libs libcjson 2>/dev/null) -o $@

$(BUILD)/builtin_panels.c: $(BUILD)/compile-panels $(PANEL_FILES)
	$< $(PANEL_FILES) >$@.part
	@mv $@.part $@
