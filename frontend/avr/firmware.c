#include "frontend/avr/firmware.h"

#include <elf.h>
#include <endian.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

/* The linker lays the chip's memories out in one range of addresses. */
enum { RAM_START = 0x800000, EEPROM_START = 0x810000, FUSES_START = 0x820000 };

/* avr-libc's note: a header of 16 bytes, six sizes, two words of a string table, and then that table. */
enum { NOTE_NAME_OFFSET = 16 + 6 * 4 + 2 * 4 + 1 };

static bool read_at(FILE *file, uint64_t offset, void *bytes, size_t count)
{
    return fseeko(file, (off_t)offset, SEEK_SET) == 0 && fread(bytes, 1, count, file) == count;
}

static bool load_segment(firmware_t *firmware, FILE *file, const Elf32_Phdr *segment, error_text_t *error)
{
    uint32_t address = le32toh(segment->p_paddr), count = le32toh(segment->p_filesz);
    bool is_eeprom = address >= EEPROM_START && address < FUSES_START;
    if (le32toh(segment->p_type) != PT_LOAD || !count || (address >= RAM_START && !is_eeprom))
        return true;
    uint32_t start = is_eeprom ? address - EEPROM_START : address;
    uint32_t *used = is_eeprom ? &firmware->eeprom_bytes : &firmware->flash_bytes;
    if ((uint64_t)start + count > (is_eeprom ? MAX_EEPROM_BYTES : MAX_FLASH_BYTES))
        return fail(error, "it has %u bytes at address %X, where no AVR has room for them", count, address);
    if (!read_at(file, le32toh(segment->p_offset), (is_eeprom ? firmware->eeprom : firmware->flash) + start, count))
        return fail(error, "it is cut short, in the segment at offset %u", le32toh(segment->p_offset));
    *used = start + count > *used ? start + count : *used;
    return true;
}

static void find_mcu(firmware_t *firmware, FILE *file, const Elf32_Ehdr *header)
{
    Elf32_Shdr section;
    for (unsigned i = 0; i < le16toh(header->e_shnum); i++) {
        char note[NOTE_NAME_OFFSET + sizeof firmware->mcu] = "";
        if (!read_at(file, le32toh(header->e_shoff) + (uint64_t)i * sizeof section, &section, sizeof section))
            return;
        size_t size = le32toh(section.sh_size) < sizeof note ? le32toh(section.sh_size) : sizeof note - 1;
        if (le32toh(section.sh_type) == SHT_NOTE && read_at(file, le32toh(section.sh_offset), note, size) &&
            strcmp(note + sizeof(Elf32_Nhdr), "AVR") == 0)
            memcpy(firmware->mcu, note + NOTE_NAME_OFFSET, sizeof firmware->mcu);
    }
}

static bool load(firmware_t *firmware, FILE *file, error_text_t *error)
{
    Elf32_Ehdr header = {.e_type = ET_NONE};
    bool has_header = read_at(file, 0, &header, sizeof header);
    if (*header.e_ident == ':')
        return fail(error, "this is Intel HEX; give the .elf file that it was made from");
    if (!has_header || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return fail(error, "%s", ferror(file) ? strerror(errno) : "this is not an ELF file");
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || le16toh(header.e_machine) != EM_AVR)
        return fail(error, "this ELF file is not for an AVR");
    if (le16toh(header.e_type) != ET_EXEC)
        return fail(error, "this is an object file, which has yet to be linked");
    for (unsigned i = 0; i < le16toh(header.e_phnum); i++) {
        Elf32_Phdr segment;
        if (!read_at(file, le32toh(header.e_phoff) + (uint64_t)i * sizeof segment, &segment, sizeof segment))
            return fail(error, "it is cut short, in its table of segments");
        if (!load_segment(firmware, file, &segment, error))
            return false;
    }
    find_mcu(firmware, file, &header);
    return firmware->flash_bytes || fail(error, "it has no code");
}

bool firmware_read(firmware_t *firmware, const char *path, error_text_t *error)
{
    memset(firmware, 0, sizeof *firmware);
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail(error, "%s: %s", path, strerror(errno));
    bool loaded = load(firmware, file, error);
    fclose(file);
    return loaded || fail(error, "%s: %s", path, error->text);
}
