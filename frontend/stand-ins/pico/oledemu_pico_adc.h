/* hardware/adc.h: single readings of the voltages of --input, which are 0 unless given. */
#ifndef OLEDEMU_PICO_ADC_H
#define OLEDEMU_PICO_ADC_H

#include "frontend/stand-ins/pico/oledemu_pico.h"

#ifdef __cplusplus
extern "C" {
#endif

void adc_select_input(uint input);
uint adc_get_selected_input(void);
uint16_t adc_read(void);

#ifdef __cplusplus
}
#endif
#endif
