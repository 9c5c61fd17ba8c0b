# Installing, and the archives of a release.
PREFIX ?= /usr/local
RELEASE := oledemu-$(VERSION)

.PHONY: dist install uninstall
all: $(BUILD)/oledemu.1 $(BUILD)/completions/oledemu $(BUILD)/completions/_oledemu

# What a program that uses a stand-in is linked with, and what one with the runner needs besides.
BOARD_LINK_linux := -lm -lrt
BOARD_LINK_windows := -Wl,--allow-multiple-definition -Wl,--stack,8388608
RUNNER_LINK_windows := -Wl,--wrap=exit
BOARD_LINK = $(BOARD_LINK_$(SYSTEM))
RUNNER_LINK = $(strip -Wl,--wrap=main $(RUNNER_LINK_$(SYSTEM)) $(LIBRARIES) $(BOARD_LINK))

$(BUILD)/write-manual$(EXE): $(call objects,scripts/package/manual.c) $(PARTS)
	$(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/oledemu.1: $(BUILD)/write-manual$(EXE) scripts/package/oledemu.1.in
	$(RUN) $< <scripts/package/oledemu.1.in >$@.part
	@mv $@.part $@

$(BUILD)/completions/oledemu $(BUILD)/completions/_oledemu: $(BUILD)/oledemu
	@mkdir -p $(@D)
	$(RUN) $<$(EXE) completions $(if $(filter _%,$(@F)),zsh,bash) >$@.part
	@mv $@.part $@

install: all
	BOARD_LINK='$(BOARD_LINK)' RUNNER_LINK='$(RUNNER_LINK)' EXE=$(EXE) \
	    scripts/package/install $(BUILD) $(VERSION) '$(DESTDIR)$(PREFIX)'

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
