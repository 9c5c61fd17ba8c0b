# The stand-ins. Each vendor has a library for test programs, one that also holds the runner, and a folder of headers
# under the names that its firmware includes. A vendor's folder main/ goes only into the library with the runner.
STAND_INS += stm32 pico esp-idf
NM ?= nm
stand_in_objects = $(call library_objects,$(call sources,$(addprefix frontend/stand-ins/,board newlib rtos $(1))))

STAND_IN_HEADERS := $(STAND_INS:%=$(BUILD)/include/oledemu/%/oledemu_board.h)
STAND_IN_LIBRARIES := $(foreach name,$(STAND_INS),$(BUILD)/liboledemu-$(name).a $(BUILD)/liboledemu-$(name)-main.a)

all: $(STAND_IN_LIBRARIES) $(STAND_IN_HEADERS)
lint: $(STAND_IN_HEADERS) $(BUILD)/include/oledemu.h

$(foreach name,$(STAND_INS), \
	$(eval $(BUILD)/liboledemu-$(name).a: $(call stand_in_objects,$(name))) \
	$(eval $(BUILD)/liboledemu-$(name)-main.a: $(call stand_in_objects,$(name) $(name)/main runner) $(PARTS)))

# Of our own names, only those that begin with oledemu_ can be seen. Every name is weak, so that firmware, or a test's
# own stub, can take its place. Firmware may also have a write() of its own, so the runner uses glibc's other name for it.
$(STAND_IN_LIBRARIES):
	@$(NM) -gj --defined-only $(filter %.o,$^) | grep -vE '^$$|:$$|^(board|hal|host|module|rtos|runner|sdk)(_|$$)' >$@.names
	$(call archive_hiding,--keep-global-symbols=$@.names --weaken-symbols=$@.names \
		--keep-global-symbol='oledemu_*' --keep-global-symbol='__x86.*' \
		$(foreach name,close open poll read write,--redefine-sym $(name)=__$(name)))
	@rm $@.names

$(STAND_IN_HEADERS): $(BUILD)/include/oledemu/%/oledemu_board.h: frontend/stand-ins/%/write-headers \
		frontend/stand-ins/headers.sh $(wildcard frontend/stand-ins/*.h frontend/stand-ins/*/*.h)
	$< $(@D) || { rm -f $@; exit 1; }
