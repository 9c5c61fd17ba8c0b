#ifndef DISPLAY_H
#define DISPLAY_H

enum { LEVELS = 8 };

void display_init(void);
void display_show_level(unsigned level);

#endif
