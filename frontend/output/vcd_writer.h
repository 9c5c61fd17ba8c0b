/* Writes any stream of events as a waveform in VCD, for PulseView and GTKWave. */
#ifndef OLEDEMU_VCD_WRITER_H
#define OLEDEMU_VCD_WRITER_H

#include <stdio.h>

#include "emu/event.h"
#include "frontend/common/error.h"

typedef struct vcd_writer vcd_writer_t;

/* Copies the config. Gives NULL if memory is short, which the other two functions accept and report. */
vcd_writer_t *vcd_writer_new(FILE *file, const oledemu_config_t *config);

void vcd_writer_event(vcd_writer_t *writer, const event_t *event);

/* Writes the file, and frees the writer. The caller closes the file. */
bool vcd_writer_finish(vcd_writer_t *writer, error_text_t *error);

#endif
