FRONTEND_SOURCES += $(call sources,frontend/live)
