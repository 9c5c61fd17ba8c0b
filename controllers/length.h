#ifndef OLEDEMU_LENGTH_H
#define OLEDEMU_LENGTH_H

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#endif
