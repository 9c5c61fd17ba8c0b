#ifndef MAIN_H
#define MAIN_H

#include "stm32f4xx_hal.h"

#define OLED_DC_Pin GPIO_PIN_0
#define OLED_CS_Pin GPIO_PIN_1
#define OLED_RES_Pin GPIO_PIN_2
#define OLED_GPIO_Port GPIOB
#define BUTTON_Pin GPIO_PIN_13
#define BUTTON_GPIO_Port GPIOC

extern SPI_HandleTypeDef hspi1;
extern DMA_HandleTypeDef hdma_spi1_tx;

void Error_Handler(void);

#endif
