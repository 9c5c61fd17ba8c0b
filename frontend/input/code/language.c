/* What can be told from the text before it is parsed: its language, its chip, and whether it uses a library. */
#include "frontend/input/code/tokens.h"

/* A language is known by the file's extension, or by how one of its lines starts. */
static const struct {
    const char *name, *extensions, *starts[4];
} other_languages[] = {
    {"Go", " .go ", {"func (", "package main", "import ("}},
    {"Rust", " .rs ", {"fn ", "pub fn ", "impl<", "let mut "}},
    {"JavaScript", " .js .mjs .ts ", {"function ", "module.exports", "export function ", "export class "}},
    {"Java", " .java ", {"import java", "public class ", "public void ", "private void "}},
    {"C#", " .cs ", {"using System"}},
    {"Lua", " .lua ", {"local function "}},
    {"Verilog", " .v .sv ", {"always @", "always@", "endmodule", "endcase"}},
    {"VHDL", " .vhd .vhdl ", {"library ieee", "library IEEE", "end process"}},
    {"Kotlin", " .kt ", {"fun ", "private fun "}},
    {"Swift", " .swift ", {"import Foundation"}},
    {"Zig", " .zig ", {"const std = @import"}},
    {"Ruby", " .rb ", {"require '"}},
    {"Elixir", " .ex .exs ", {"defmodule "}},
    {"PHP", " .php ", {"<?php"}},
    {"Pascal", " .pas ", {"procedure "}},
    {"BASIC", " .bas ", {"End Sub", "END SUB"}},
    {"assembly language", " .s .S .asm ", {"ldi ", "movlw ", "rcall "}},
    {"shell script", " .sh ", {"#!/bin/sh", "#!/bin/bash"}},
};

/* As a comment, the slashes of cmd(rows // 8) would hide its closing bracket. */
static bool has_floor_division(const char *line, size_t length)
{
    const char *slashes = memmem(line, length, "//", 2);
    int depth = 0;
    for (const char *at = line; slashes && at < line + length; at++) {
        depth += (*at == '(') - (*at == ')');
        if (at == slashes && depth <= 0)
            return false;
    }
    return slashes && depth == 0;
}

/* Positive for a line that only Python has, negative for one that only C has. */
static int python_vote(const char *line, size_t length)
{
    static const char *const python_starts[] = {"def ", "import ", "from ", "self.", "elif ", "time.", "\"\"\""};
    static const char *const c_starts[] = {"//", "/*", "#define", "#include", "#if", "void "};
    for (size_t i = 0; i < LENGTH(python_starts); i++)
        if (starts_with(line, python_starts[i]))
            return 2;
    for (size_t i = 0; i < LENGTH(c_starts); i++)
        if (starts_with(line, c_starts[i]))
            return -2;
    size_t code_length = strcspn(line, "#\n");
    if (memchr(line, ';', code_length) || memmem(line, code_length, "/*", 2) ||
        (memmem(line, code_length, "//", 2) && !has_floor_division(line, code_length)))
        return -1;
    if (starts_with(line, "for ") && memmem(line, length, " in ", 4))
        return 2;
    if (has_floor_division(line, code_length) || (code_length && code_length < length))
        return 1;
    return (starts_with(line, "if ") || starts_with(line, "while ")) && memchr(line, ':', code_length);
}

static bool looks_like_python(const char *text, const char *extension)
{
    long votes = !strcasecmp(extension, ".py") ? 5 : 0;
    for (const char *line = text + strspn(text, " \t\n"); *line; line += strspn(line, " \t\n")) {
        size_t length = strcspn(line, "\n");
        votes += python_vote(line, length);
        line += length;
    }
    return votes > 0;
}

static const char *language_of_line(const char *line)
{
    for (size_t i = 0; i < LENGTH(other_languages); i++)
        for (size_t j = 0; j < LENGTH(other_languages[i].starts) && other_languages[i].starts[j]; j++)
            if (starts_with(line, other_languages[i].starts[j]))
                return other_languages[i].name;
    return NULL;
}

const char *language_of_extension(const char *path)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < LENGTH(other_languages); i++)
        if (is_among(extension, other_languages[i].extensions))
            return other_languages[i].name;
    return NULL;
}

/* Notes the first #include or import of a display's library. */
static void note_library(program_t *program, const char *line, size_t length)
{
    char text[200], name[sizeof program->library];
    snprintf(text, sizeof text, "%.*s", (int)length, line);
    bool is_import = sscanf(text, "#include %*[<\"]%63[^>\"]", name) == 1 ||
                     sscanf(text, "import %63[^ ,]", name) == 1 || sscanf(text, "from %63s import", name) == 1;
    const char *file = path_name(program->source->path);
    bool is_own = is_import && !strncmp(name, file, strcspn(file, ".") + 1);
    if (is_import && !is_own && !*program->library && (name_words(name) & WORD_DISPLAY || strcasestr(name, "u8")))
        memcpy(program->library, name, sizeof name);
}

/* NULL unless it names exactly one. */
static const controller_t *named_chip(const char *text)
{
    const controller_t *chip, *found = NULL;
    for (size_t i = 0; (chip = controller_at(i)); i++) {
        if (strcasestr(text, chip->id) && found)
            return NULL;
        found = strcasestr(text, chip->id) ? chip : found;
    }
    return found;
}

void identify_code(program_t *program, const char *text)
{
    const char *path = program->source->path, *extension = strrchr(path, '.') ? strrchr(path, '.') : "";
    bool is_ours = is_among(extension, " .c .h .cpp .hpp .cc .ino .py ");
    program->language = language_of_extension(path);
    for (const char *line = text + strspn(text, " \t\n"); *line; line += strspn(line, " \t\n")) {
        size_t length = strcspn(line, "\n");
        program->language = program->language || is_ours ? program->language : language_of_line(line);
        note_library(program, line, length);
        line += length;
    }
    program->is_python = !program->language && looks_like_python(text, extension);
    const controller_t *chip = program->source->options->chip ? NULL : named_chip(text);
    program->chip = chip ? chip : program->chip;
}
