/* In a sketch, a function may be called before it is defined. This adds the prototypes that C++ needs for that. */
#ifndef OLEDEMU_ARDUINO_PROTOTYPES_H
#define OLEDEMU_ARDUINO_PROTOTYPES_H

/* `source` is the sketch's tabs, each after a `#line` with its name. `preprocessed` is what the preprocessor makes of
 * that, so macros are expanded and only the code that counts is left. Gives the source with its prototypes, for free().
 * Everything else keeps its file, line and column. */
char *add_prototypes(const char *source, const char *preprocessed);

#endif
