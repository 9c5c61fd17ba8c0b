/* ESP-IDF's SPIFFS. A partition shows a folder of this computer, which the firmware can read but not change. */
#ifndef OLEDEMU_ESP_IDF_FILES_H
#define OLEDEMU_ESP_IDF_FILES_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives a partition its files, for the rest of the process. Both texts are kept. Any other partition is empty. */
void oledemu_esp_idf_add_partition(const char *label, const char *folder);

typedef struct {
    const char *base_path;
    const char *partition_label; /* NULL for the first partition */
    size_t max_files;
    bool format_if_mount_failed;
} esp_vfs_spiffs_conf_t;

esp_err_t esp_vfs_spiffs_register(const esp_vfs_spiffs_conf_t *config);
esp_err_t esp_vfs_spiffs_unregister(const char *label);
bool esp_spiffs_mounted(const char *label);
esp_err_t esp_spiffs_info(const char *label, size_t *total_bytes, size_t *used_bytes);

#ifdef __cplusplus
}
#endif
#endif
