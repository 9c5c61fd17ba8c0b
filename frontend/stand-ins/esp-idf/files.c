/* SPIFFS partitions, and the firmware's fopen() and opendir(), under the names that write-headers gives to them. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_files.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

/* A base path has at most 15 characters, and a label at most 16. */
enum { PARTITIONS = 8, BASE_PATH_BYTES = 16, LABEL_BYTES = 17, PATH_BYTES = 4096, REPORTED_BYTES = 1 << 20 };

typedef struct {
    char label[LABEL_BYTES];
    const char *folder;              /* NULL if the partition is empty */
    char base_path[BASE_PATH_BYTES]; /* empty unless it is mounted */
} partition_t;

static partition_t partitions[PARTITIONS];
static size_t partition_count;

void sdk_reset_files(void)
{
    for (size_t i = 0; i < partition_count; i++)
        *partitions[i].base_path = '\0';
}

/* The partition table is not known, so a label that is new makes a partition. */
static partition_t *partition_of(const char *label)
{
    for (size_t i = 0; i < partition_count; i++)
        if (!label || strncmp(partitions[i].label, label, LABEL_BYTES - 1) == 0)
            return &partitions[i];
    if (partition_count == PARTITIONS)
        board_fail("the firmware uses more than %d partitions", PARTITIONS);
    snprintf(partitions[partition_count].label, LABEL_BYTES, "%s", label ? label : "");
    return &partitions[partition_count++];
}

void oledemu_esp_idf_add_partition(const char *label, const char *folder)
{
    partition_of(label)->folder = folder;
}

bool esp_spiffs_mounted(const char *label)
{
    return *partition_of(label)->base_path != '\0';
}

esp_err_t esp_vfs_spiffs_register(const esp_vfs_spiffs_conf_t *config)
{
    REQUIRE_POINTERS(config && config->base_path);
    REQUIRE_ARGUMENT(*config->base_path == '/' && strlen(config->base_path) < BASE_PATH_BYTES,
                     "base_path must begin with a slash, and have at most 15 characters");
    REQUIRE_STATE(!esp_spiffs_mounted(config->partition_label), "the partition is already mounted");
    snprintf(partition_of(config->partition_label)->base_path, BASE_PATH_BYTES, "%s", config->base_path);
    return ESP_OK;
}

esp_err_t esp_vfs_spiffs_unregister(const char *label)
{
    REQUIRE_STATE(esp_spiffs_mounted(label), "the partition is not mounted");
    *partition_of(label)->base_path = '\0';
    return ESP_OK;
}

/* The sizes are always the same, so that a golden can be kept. */
esp_err_t esp_spiffs_info(const char *label, size_t *total_bytes, size_t *used_bytes)
{
    REQUIRE_POINTERS(total_bytes && used_bytes);
    REQUIRE_STATE(esp_spiffs_mounted(label), "the partition is not mounted");
    *total_bytes = REPORTED_BYTES;
    *used_bytes = 0;
    return ESP_OK;
}

/* Says whether the path is in a partition, and then writes where the file is on this computer. That is the empty path,
 * which names no file, if the partition is empty. */
static bool find_on_host(const char *path, char found[PATH_BYTES])
{
    for (const partition_t *partition = partitions; partition < partitions + partition_count; partition++) {
        size_t length = strlen(partition->base_path);
        if (!length || strncmp(path, partition->base_path, length) != 0 || (path[length] && path[length] != '/'))
            continue;
        if (!partition->folder || snprintf(found, PATH_BYTES, "%s%s", partition->folder, path + length) >= PATH_BYTES)
            *found = '\0';
        return true;
    }
    return false;
}

FILE *oledemu_esp_idf_fopen(const char *path, const char *mode)
{
    char found[PATH_BYTES];
    if (!find_on_host(path, found))
        return fopen(path, mode);
    if (!strpbrk(mode, "wa+"))
        return fopen(found, "rb");
    board_warn("the firmware opens %.80s for writing. That fails here, because the stand-in's partitions are read-only",
               path);
    errno = EROFS;
    return NULL;
}

DIR *oledemu_esp_idf_opendir(const char *path)
{
    char found[PATH_BYTES];
    return opendir(find_on_host(path, found) ? found : path);
}
