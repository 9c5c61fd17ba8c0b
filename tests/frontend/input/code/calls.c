/* The shapes in which drivers send bytes, wait, and work the pins. */
#include "tests/frontend/input/code/sent.h"

START_TEST(writers_by_name)
{
    assert_sends("WOLEDCOM(0xAE); comm_out2(0xA1); lcd.command(0xA8, 0x3F); OLED_WriteReg(0xC8); write_i(0xA6);"
                 "sendcommand(&dev, 0xA4); write_d(1); oled.data(2); OLED_WrDat(3);",
                 "AE A1 A8 3F C8 A6 A4 data 01 02 03");
    assert_sends_and_warns("shiftOut(MOSI, SCK, MSBFIRST, 0xAF); lcd.write(\"Hi\");", "AF", "write() is not defined");
    assert_sends("uint8_t s[] = {0xAE, 0xAF, 0xA7}; send_cmds(s, 2); WriteData(s + 1, sizeof(s) - 2, 100);",
                 "AE AF data AF");
}
END_TEST

START_TEST(a_writer_under_any_name)
{
    assert_sends_and_warns("void go() { zap(0xAE); zap(0xAF); Fill(0); }", "AE AF", "Fill() is not defined");
    ck_assert_str_eq(sent_by("void go() { zap(0xAE); zap(0xAF); }", NULL)->choices,
                     "go(), with zap() taken to send commands");
    assert_sends("void zap(char c) { for (int i = 0; i < 8; i++) { P1 = c & 128; c <<= 1; } }\n"
                 "void init() { zap(0xAE); zap(0xAF); }",
                 "AE AF");
    assert_refused("Set_Display_Clock(0x91); Set_Contrast(0xCF); Set_Contrast(0xCF);",
                   "Set_Display_Clock() is not defined");
}
END_TEST

START_TEST(a_flag_tells_commands_from_data)
{
    assert_sends("WR_Byte(0xAE, OLED_CMD); WR_Byte(0x01, OLED_DATA); put(COMMAND, 0xAF);", "AE data 01 cmd AF");
    assert_sends("#define OLED_CMD 1\n#define OLED_DATA 0\n#define CMD_DISPLAY_ON 0xAF\nWR_Byte(CMD_DISPLAY_ON, "
                 "OLED_CMD); WR_Byte(0, OLED_DATA);",
                 "AF data 00");
    assert_sends("spi_write(0, 0xAE); spi_write(1, 0x01); spi_write(0, 0x00);", "AE data 01 cmd 00");
    assert_sends("put(0xD3, 0); put(0x81, 1);", "D3 00 81 01");
    assert_sends("write_byte(0xAE, true); write_byte(0x55, false);", "AE data 55");
    assert_sends("OLED_WR_Byte(0xAE, 0); OLED_WR_Byte(0x55, 1);", "AE data 55");
}
END_TEST

START_TEST(dc_is_followed)
{
    assert_sends("void put(int c, int is_command) { digitalWrite(DC_PIN, !is_command); SPI.transfer(c); }\n"
                 "void setup() { pinMode(DC_PIN, OUTPUT); SPI.begin(); put(0xAE, 1); put(0x55, 0); }",
                 "AE data 55");
    assert_sends("#define MODE_COMMAND digitalWrite(dcPin, LOW);\nMODE_COMMAND SPI.transfer(0xAF);", "AF");
}
END_TEST

START_TEST(wire_is_kept_as_it_is_written)
{
    assert_sends(
        "void setup() { Serial.begin(9600); Wire.begin(); Wire.setClock(400000); Wire.beginTransmission(0x3D);\n"
        "Wire.write(0x40); Wire.write((byte)0xAE); Wire.endTransmission(); Serial.write(0xAF); }",
        "i2c 3D 40 AE stop");
    assert_sends("I2C_Start(); I2C_SendByte(0x78); I2C_WaitAck(); I2C_SendByte(0); I2C_SendByte(0xAF); I2C_Stop();",
                 "i2c 3C 00 AF stop");
    assert_sends_and_warns(
        "i2c_master_start(cmd); i2c_master_write_byte(cmd, (0x3C << 1) | I2C_MASTER_WRITE, true);\n"
        "i2c_master_write_byte(cmd, OLED_CONTROL_BYTE_CMD_STREAM, true); i2c_master_write_byte(cmd, 0xAF, true);\n"
        "i2c_master_stop(cmd); i2c_master_cmd_begin(I2C_NUM_0, cmd, 10);",
        "i2c 3C 00 AF stop", "OLED_CONTROL_BYTE_CMD_STREAM=00");
}
END_TEST

START_TEST(whole_i2c_transfers)
{
    assert_sends(
        "uint8_t c = 0xAE, s[] = {0x00, 0xA1, 0xAF};\nHAL_I2C_Mem_Write(&hi2c1, 0x78, 0x00, 1, &c, 1, 100);\n"
        "HAL_I2C_Master_Transmit(&hi2c1, 0x3C, s, 2, HAL_MAX_DELAY);\ni2c_write_blocking(i2c0, 0x3C, s, 3, false);",
        "i2c 3C 00 AE stop i2c 1E 00 A1 stop i2c 3C 00 A1 AF stop");
    assert_sends("import smbus\nbus.write_byte_data(0x3C, 0x00, 0xAE)\ni2c.writeto(0x3D, b'\\x80\\xaf')\n"
                 "bus.write_i2c_block_data(0x3C, 0x40, [1, 2])\n",
                 "i2c 3C 00 AE stop i2c 3D 80 AF stop i2c 3C 40 01 02 stop");
    assert_sends("I2C_WriteByte(0x00, 0xAE); I2C_WriteByte(0x40, 0x01); wiringPiI2CWriteReg8(fd, 0x00, 0xAF);",
                 "AE data 01 cmd AF");
}
END_TEST

START_TEST(arrays_of_known_shapes)
{
    assert_sends("uint8_t init[] = {0x00, 0xAE, 0x00};", "AE 00");
    assert_sends("uint8_t init[] = {0x80, 0xAE, 0xC0, 0x01, 0x80, 0xAF};", "AE data 01 cmd AF");
    assert_sends("uint8_t init[] = {0x00, 0x10, 0xAF};", "00 10 AF");
    assert_sends("_INIT = (\n b'\\xAE\\x00'\n b'\\x81\\x01\\xcf'\n b'\\xA1\\x00'\n b'\\xAF\\x80\\x64')\n",
                 "AE 81 CF A1 AF wait 100ms");
    assert_sends("const uint8_t init_seq[] = { U8X8_START_TRANSFER(), U8X8_C(0x0ae), U8X8_CA(0x0d5, 0x080), "
                 "U8X8_DLY(2), U8X8_END() };",
                 "AE D5 80 wait 2ms");
    assert_sends("// SSD1322\nU8X8_CAA(0xa0, 0x06, 0x11),\nU8X8_C(0xaf),\n", "A0 data 06 11 cmd AF");
}
END_TEST

START_TEST(delays_in_their_units)
{
    assert_sends(
        "cmd(0xAF); delay(1); HAL_Delay(2); delayMicroseconds(3); _delay_us(4); usleep(5); sleep(6); k_msleep(7);"
        "Delay_50ms(2); Delay10us(); vTaskDelay(pdMS_TO_TICKS(8)); vTaskDelay(9 / portTICK_PERIOD_MS); "
        "time.sleep(0.01);",
        "AF wait 1ms wait 2ms wait 0.003ms wait 0.004ms wait 0.005ms wait 6000ms wait 7ms wait 100ms wait 0.01ms "
        "wait 8ms wait 9ms wait 10ms");
    assert_sends_and_warns("cmd(0xAF); __delay_cycles(1000);", "AF", "the length of __delay_cycles() is unknown");
    assert_sends_and_warns("cmd(0xAF); for (i = 0; i < 100000000; i++);", "AF", "delay of unknown length");
}
END_TEST

START_TEST(reset_pin_writes)
{
    assert_sends(
        "#define RST_PIN 4\n#define OLED_RES_Clr() GPIO_ResetBits(GPIOB, GPIO_Pin_1)\n#define OLED_RST_1 P1 |= 2\n"
        "digitalWrite(RST_PIN, LOW); HAL_GPIO_WritePin(GPIOA, OLED_Reset_Pin, GPIO_PIN_SET); OLED_RES_Clr(); "
        "OLED_RST_1;\n"
        "GPIO_ResetBits(GPIOB, RST_PIN); gpio_set_level(RST_PIN, 1); RES = 0; PORTB |= 1 << RST_PIN;\n"
        "DDRB |= 1 << RST_PIN; int res = 0; res = 1; HAL_GPIO_WritePin(CS_Port, CS_Pin, GPIO_PIN_RESET); cmd(0xAF);",
        "res 0 res 1 res 0 res 1 res 0 res 1 res 0 res 1 cmd AF");
    assert_sends("from machine import Pin\nrst = Pin(1, "
                 "Pin.OUT)\nrst(0)\nrst.value(1)\nrst.off()\nself.reset_pin.value = True\ncmd(0xAF)\n",
                 "res 0 res 1 res 0 res 1 cmd AF");
}
END_TEST

START_TEST(functions_of_the_file_are_read)
{
    assert_sends(
        "int top(int rows) { return rows - 1; }\nvoid write_cmd(uint8_t c) { while (!(SPSR & 1)); SPDR = c; }\n"
        "void oled_contrast_cmd(uint8_t level = 0x7F) { write_cmd(0x81); write_cmd(level); }\n"
        "void Oled::init() { write_cmd(top(64)); oled_contrast_cmd(1); oled_contrast_cmd(); }",
        "3F 81 01 81 7F");
}
END_TEST

SUITE(code_calls, writers_by_name, a_writer_under_any_name, a_flag_tells_commands_from_data, dc_is_followed,
      wire_is_kept_as_it_is_written, whole_i2c_transfers, arrays_of_known_shapes, delays_in_their_units,
      reset_pin_writes, functions_of_the_file_are_read)
