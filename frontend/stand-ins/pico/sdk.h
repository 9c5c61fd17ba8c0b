/* What the parts of the Pico stand-in share. Not installed. */
#ifndef OLEDEMU_STAND_INS_SDK_H
#define OLEDEMU_STAND_INS_SDK_H

#include "frontend/stand-ins/board/board.h"
#include "frontend/stand-ins/pico/oledemu_pico.h"

/* buses.c. Each gives a transfer with the port's settings, and no words. */
transfer_t sdk_i2c_transfer(i2c_inst_t *i2c);
transfer_t sdk_spi_transfer(spi_inst_t *spi);
bool sdk_is_port_ready(const oledemu_pico_port_t *port, const char *name); /* it warns if not */
void sdk_reset_ports(void);

/* dma.c */
void sdk_reset_dma(void);

/* gpio.c */
board_name_t sdk_name_gpio(oledemu_gpio_t gpio);
void sdk_take_edge(oledemu_gpio_t gpio, bool rose);
void sdk_reset_gpio(void);

/* system.c */
void sdk_raise_irq(uint irq); /* from an interrupt of the board */

/* time.c and multicore.c */
uint64_t sdk_time_ps(absolute_time_t time);
void sdk_reset_alarms(void);
void sdk_reset_cores(void);

#endif
