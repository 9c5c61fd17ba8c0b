/* What the C code of the page calls in its script. worker/module.ts provides each of these. */
#ifndef OLEDEMU_WEB_SCRIPT_H
#define OLEDEMU_WEB_SCRIPT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A call from the script is answered with an object, which these build up. protocol.ts describes its members.
 * In a list, the key is NULL. */
void reply_begin_object(const char *key);
void reply_begin_list(const char *key);
void reply_end(void);
void reply_text(const char *key, const char *text);
void reply_number(const char *key, double number);
void reply_flag(const char *key, bool flag);
void reply_image(const char *key, unsigned width, unsigned height, const uint8_t *rgb);

void script_progress(double fraction);

/* The script has unpacked the input, if that is a zip archive. The count is negative if it could not. */
int script_member_count(void);
int script_member_find(const char *name); /* negative if there is none */
void script_member_name(size_t index, char *name, size_t size);
double script_member_size(size_t index, bool is_packed);
bool script_member_read(size_t index, double offset, uint8_t *bytes, size_t count);

/* Says why the count or the last read failed. */
void script_unzip_failure(char *text, size_t size);

#endif
