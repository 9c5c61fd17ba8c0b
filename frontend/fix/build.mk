FRONTEND_SOURCES += $(call sources,frontend/fix/text)
