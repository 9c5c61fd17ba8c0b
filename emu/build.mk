# liboledemu, static and shared. The core's inner names are plain ones that firmware may use too, so both hide them.
NM ?= nm
OBJCOPY ?= objcopy
SONAME := liboledemu.so.$(firstword $(subst ., ,$(VERSION)))
SHARED_LIBRARY := $(BUILD)/liboledemu.so.$(VERSION)

LIBRARY_FLAGS_linux := -fPIC -fno-semantic-interposition

library_objects = $(patsubst %.c,$(BUILD)/library/%.o,$(1))

all: $(BUILD)/liboledemu.a $(BUILD)/include/oledemu.h

# For another system, CMakeLists.txt makes the shared one.
ifeq ($(SYSTEM),linux)
all: $(BUILD)/liboledemu.so
endif

# objcopy cannot hide a name that is still the compiler's intermediate code.
$(BUILD)/library/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(LIBRARY_FLAGS_$(SYSTEM)) -fno-lto -MMD -MP -c $< -o $@

JOIN_macos := -Wl,-exported_symbol,'_oledemu_*'
hide_linux = $(OBJCOPY) --wildcard $(1) $(@:.a=.o)
hide_windows = NM='$(NM)' OBJCOPY='$(OBJCOPY)' scripts/package/hide-names-windows $(@:.a=.o) $@.names

# Joins the prerequisites into an archive of one object, and hides its inner names. On Linux, $(1) tells objcopy which
# those are. On Windows they are all but oledemu_* and those in ARCHIVE.names. Apple's linker hides them as it joins.
define archive_hiding
	$(CC) -r -nostdlib $(JOIN_$(SYSTEM)) $^ -o $(@:.a=.o)
	$(call hide_$(SYSTEM),$(1))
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
