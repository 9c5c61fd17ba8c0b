/* The I2C part of oledemu_stm32.h. An address has the direction bit appended, as in 0x78. */
#ifndef OLEDEMU_STM32_I2C_H
#define OLEDEMU_STM32_I2C_H

#ifdef __cplusplus
extern "C" {
#endif

/* CubeMX's handler for the F0 and G0 reads this. It is always 0. */
typedef struct {
    volatile uint32_t ISR;
} I2C_TypeDef;

extern I2C_TypeDef oledemu_stm32_i2cs[4];

#define I2C1 (&oledemu_stm32_i2cs[0])
#define I2C2 (&oledemu_stm32_i2cs[1])
#define I2C3 (&oledemu_stm32_i2cs[2])
#define I2C4 (&oledemu_stm32_i2cs[3])

#define I2C_MEMADD_SIZE_8BIT 1U
#define I2C_MEMADD_SIZE_16BIT 2U
#define I2C_ADDRESSINGMODE_7BIT 1U
#define I2C_DUTYCYCLE_2 0U
#define I2C_DUTYCYCLE_16_9 0x4000U
#define I2C_DUALADDRESS_DISABLE 0U
#define I2C_OA2_NOMASK 0U
#define I2C_GENERALCALL_DISABLE 0U
#define I2C_NOSTRETCH_DISABLE 0U

#define HAL_I2C_ERROR_NONE 0x00U
#define HAL_I2C_ERROR_BERR 0x01U
#define HAL_I2C_ERROR_ARLO 0x02U
#define HAL_I2C_ERROR_AF 0x04U
#define HAL_I2C_ERROR_OVR 0x08U
#define HAL_I2C_ERROR_DMA 0x10U
#define HAL_I2C_ERROR_TIMEOUT 0x20U
#define HAL_I2C_ERROR_INVALID_PARAM 0x200U

typedef enum {
    HAL_I2C_STATE_RESET = 0x00,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX = 0x21,
    HAL_I2C_STATE_BUSY_RX = 0x22,
    HAL_I2C_STATE_BUSY = 0x24,
} HAL_I2C_StateTypeDef;

/* The rate is ClockSpeed, or else what Timing gives with the clock tree. */
typedef struct {
    uint32_t ClockSpeed, Timing, DutyCycle, OwnAddress1, AddressingMode, DualAddressMode, OwnAddress2, OwnAddress2Masks,
        GeneralCallMode, NoStretchMode;
} I2C_InitTypeDef;

/* One that is all zero is ready unless the board is strict, since a test often leaves out what main() sets up. */
typedef struct __I2C_HandleTypeDef { /* NOLINT(bugprone-reserved-identifier): the HAL's name. */
    I2C_TypeDef *Instance;
    I2C_InitTypeDef Init;
    volatile HAL_I2C_StateTypeDef State;
    volatile uint32_t ErrorCode;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    HAL_LockTypeDef Lock;
    bool oledemu_was_stopped;
} I2C_HandleTypeDef;

void HAL_I2C_MspInit(I2C_HandleTypeDef *handle);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *handle);
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *handle);
uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *handle);

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                          uint16_t count, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes, uint16_t count,
                                         uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                    uint16_t memory_bytes, const uint8_t *bytes, uint16_t count, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                   uint16_t memory_bytes, uint8_t *bytes, uint16_t count, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *handle, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms);

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                             uint16_t count);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes,
                                            uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_bytes, const uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                      uint16_t memory_bytes, uint8_t *bytes, uint16_t count);

HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef *handle, uint16_t address, const uint8_t *bytes,
                                              uint16_t count);
HAL_StatusTypeDef HAL_I2C_Master_Receive_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *bytes,
                                             uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Write_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                        uint16_t memory_bytes, const uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Read_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_bytes, uint8_t *bytes, uint16_t count);

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle);

#ifdef __cplusplus
}
#endif
#endif
