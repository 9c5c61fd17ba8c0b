#include "frontend/avr/firmware.h"

#include "frontend/input/source.h"

#include <elf.h>
#include <endian.h>
#include <string.h>

/* The linker lays the chip's memories out in one range of addresses. */
enum { RAM_START = 0x800000, EEPROM_START = 0x810000, FUSES_START = 0x820000, MEMORIES_END = 0x900000 };

/* avr-libc's note: a header of 16 bytes, six sizes, two words of a string table, and then that table. */
enum { NOTE_NAME_OFFSET = 16 + 6 * 4 + 2 * 4 + 1 };

bool firmware_find_room(firmware_t *firmware, uint32_t address, uint32_t count, uint8_t **room)
{
    bool is_eeprom = address >= EEPROM_START && address < FUSES_START;
    uint32_t start = is_eeprom ? address - EEPROM_START : address;
    uint32_t *used = is_eeprom ? &firmware->eeprom_bytes : &firmware->flash_bytes;
    *room = NULL;
    if (!count || (address >= RAM_START && address < MEMORIES_END && !is_eeprom))
        return true;
    if ((uint64_t)start + count > (is_eeprom ? MAX_EEPROM_BYTES : MAX_FLASH_BYTES))
        return false;
    *room = (is_eeprom ? firmware->eeprom : firmware->flash) + start;
    *used = start + count > *used ? start + count : *used;
    return true;
}

static bool read_at(source_t *source, uint64_t offset, void *bytes, size_t count)
{
    return source_bytes(source, offset, bytes, count) == count;
}

static bool load_segment(firmware_t *firmware, source_t *source, const Elf32_Phdr *segment)
{
    uint32_t address = le32toh(segment->p_paddr), count = le32toh(segment->p_filesz);
    uint8_t *room = NULL;
    if (le32toh(segment->p_type) == PT_LOAD && !firmware_find_room(firmware, address, count, &room))
        return source_fail(source, "it has %u bytes at address %X, where no AVR has room for them", count, address);
    return !room || read_at(source, le32toh(segment->p_offset), room, count) ||
           source_fail(source, "it is cut short, in the segment at offset %u", le32toh(segment->p_offset));
}

static void find_mcu(firmware_t *firmware, source_t *source, const Elf32_Ehdr *header)
{
    Elf32_Shdr section;
    for (unsigned i = 0; i < le16toh(header->e_shnum); i++) {
        char note[NOTE_NAME_OFFSET + sizeof firmware->mcu] = "";
        if (!read_at(source, le32toh(header->e_shoff) + (uint64_t)i * sizeof section, &section, sizeof section))
            return;
        size_t size = le32toh(section.sh_size) < sizeof note ? le32toh(section.sh_size) : sizeof note - 1;
        if (le32toh(section.sh_type) == SHT_NOTE && read_at(source, le32toh(section.sh_offset), note, size) &&
            strcmp(note + sizeof(Elf32_Nhdr), "AVR") == 0)
            memcpy(firmware->mcu, note + NOTE_NAME_OFFSET, sizeof firmware->mcu);
    }
}

static bool read_elf(firmware_t *firmware, source_t *source)
{
    Elf32_Ehdr header;
    if (!read_at(source, 0, &header, sizeof header))
        return source_fail(source, "it is cut short, in its header");
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || le16toh(header.e_machine) != EM_AVR)
        return source_fail(source, "this ELF file is not for an AVR");
    if (le16toh(header.e_type) != ET_EXEC)
        return source_fail(source, "this is an object file, which has yet to be linked");
    for (unsigned i = 0; i < le16toh(header.e_phnum); i++) {
        Elf32_Phdr segment;
        if (!read_at(source, le32toh(header.e_phoff) + (uint64_t)i * sizeof segment, &segment, sizeof segment))
            return source_fail(source, "it is cut short, in its table of segments");
        if (!load_segment(firmware, source, &segment))
            return false;
    }
    find_mcu(firmware, source, &header);
    return true;
}

static bool read_either(firmware_t *firmware, source_t *source)
{
    if (source_starts_with(source, ELFMAG))
        return read_elf(firmware, source);
    return firmware_is_hex(source) ? firmware_read_hex(firmware, source)
                                   : source_fail(source, "this is not an ELF or Intel HEX file");
}

bool firmware_read(firmware_t *firmware, const char *path, error_text_t *error)
{
    memset(firmware, 0, sizeof *firmware);
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    source_t source = {.path = path, .options = &(input_options_t){0}, .sink = &(input_sink_t){0}, .error = error};
    bool loaded = source_open(&source) && read_either(firmware, &source) &&
                  (firmware->flash_bytes || source_fail(&source, "it has no code"));
    source_close(&source);
    return loaded;
}
