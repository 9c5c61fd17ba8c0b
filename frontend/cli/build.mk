all: $(BUILD)/oledemu

$(BUILD)/oledemu: $(call objects,$(call sources,frontend/cli)) $(PARTS)
	$(LINK) $^ $(LIBRARIES) -o $@
