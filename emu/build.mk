# liboledemu, static and shared. The core's inner names are plain ones that firmware may use too, so both hide them.
OBJCOPY ?= objcopy
SONAME := liboledemu.so.$(firstword $(subst ., ,$(VERSION)))
SHARED_LIBRARY := $(BUILD)/liboledemu.so.$(VERSION)

library_objects = $(patsubst %.c,$(BUILD)/library/%.o,$(1))

all: $(BUILD)/liboledemu.a $(BUILD)/liboledemu.so $(BUILD)/include/oledemu.h

# objcopy cannot hide a name that is still the compiler's intermediate code.
$(BUILD)/library/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -fno-semantic-interposition -fno-lto -MMD -MP -c $< -o $@

# Joins the prerequisites into an archive of one object, in which $(1) tells objcopy what to hide.
define archive_hiding
	$(CC) -r -nostdlib $^ -o $(@:.a=.o)
	$(OBJCOPY) --wildcard $(1) $(@:.a=.o)
	@rm -f $@
	$(AR) qcs $@ $(@:.a=.o)
	@rm $(@:.a=.o)
endef

$(BUILD)/liboledemu.a: $(call library_objects,$(CORE_SOURCES))
	$(call archive_hiding,--keep-global-symbol='oledemu_*' --keep-global-symbol='__x86.*')

$(SHARED_LIBRARY): $(call library_objects,$(CORE_SOURCES))
	@echo '{ global: oledemu_*; local: *; };' >$(BUILD)/exports.map
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=$(BUILD)/exports.map $^ -o $@

$(BUILD)/liboledemu.so: $(SHARED_LIBRARY)
	ln -sf $(<F) $(@D)/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/include/oledemu.h: emu/oledemu.h
	@mkdir -p $(@D)
	cp $< $@
