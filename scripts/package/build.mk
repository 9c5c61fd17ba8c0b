# Installing, and the archives of a release.
PREFIX ?= /usr/local
RELEASE := oledemu-$(VERSION)

.PHONY: dist install uninstall
all: $(BUILD)/oledemu.1

$(BUILD)/write-manual: $(call objects,scripts/package/manual.c) $(PARTS)
	$(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/oledemu.1: $(BUILD)/write-manual scripts/package/oledemu.1.in
	$< <scripts/package/oledemu.1.in >$@.part
	@mv $@.part $@

install: all
	scripts/package/install $(BUILD) $(VERSION) '$(DESTDIR)$(PREFIX)' '$(strip $(LIBRARIES))'

uninstall:
	scripts/package/uninstall '$(DESTDIR)$(PREFIX)'

dist: $(BUILD)/dist/oledemu.c $(BUILD)/dist/oledemu.h
	scripts/package/archive $(RELEASE) $(BUILD)/dist/$(RELEASE).tar.gz

$(BUILD)/dist/oledemu.c: scripts/package/amalgamate $(CORE_SOURCES) $(wildcard controllers/*.h emu/*.h emu/*/*.h panels/*.h)
	@mkdir -p $(@D)
	CC='$(CC)' $< $@ $(CORE_SOURCES)

$(BUILD)/dist/oledemu.h: emu/oledemu.h
	@mkdir -p $(@D)
	cp $< $@
