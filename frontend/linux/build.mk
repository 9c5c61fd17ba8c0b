FRONTEND_SOURCES += $(call sources,frontend/linux$(if $(filter-out linux,$(SYSTEM)),/elsewhere))

# A 32-bit C library has several versions of most of what the preloaded one hides.
ifeq ($(SYSTEM) $(shell getconf LONG_BIT 2>/dev/null),linux 64)
all: $(BUILD)/oledemu-preload.so
endif

# It is loaded into other people's programs, which have no sanitizer's runtime, and defines the plain names itself.
$(BUILD)/oledemu-preload.so: $(wildcard frontend/linux/preload/*.[ch]) frontend/linux/protocol.h
	@mkdir -p $(@D)
	$(filter-out -fsanitize% --coverage,$(COMPILE) $(LDFLAGS)) -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS \
	    -fPIC -fvisibility=hidden -fno-delete-null-pointer-checks -shared $(filter %.c,$^) -ldl -pthread -o $@
