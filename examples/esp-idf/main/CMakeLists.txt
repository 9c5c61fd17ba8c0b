idf_component_register(SRCS main.c digits.c PRIV_REQUIRES driver esp_lcd esp_timer)
