/* Prints what String, Print, Stream and the core's arithmetic give, to be compared with the real core. */
#include <Arduino.h>

#define SAY(...) (Serial.print(F("say ")), Serial.print(__LINE__), Serial.print(' '), Serial.println(__VA_ARGS__))

static void print_numbers()
{
    SAY(-1, HEX), SAY(-5L, BIN), SAY(255, OCT), SAY(uint8_t(65)), SAY(char(65)), SAY(true), SAY(4294967295UL);
    SAY(35, 36), SAY(12, 1), SAY(65L, 0), SAY(-2147483647L - 1);
    SAY(0.0), SAY(-0.004), SAY(1.999), SAY(2.5, 0), SAY(-273.125, 1), SAY(0.1F, 5), SAY(5e9), SAY(NAN), SAY(-INFINITY);
    char text[34];
    SAY(dtostrf(3.14159, 7, 2, text)), SAY(dtostrf(-2.25, -8, 3, text)), SAY(ltoa(-255, text, 16)),
        SAY(itoa(-7, text, 10));
}

static void use_strings()
{
    String text = "  Hello, hello world\t";
    text.trim();
    SAY(text), SAY(text.length()), SAY(text.indexOf("llo", 3)), SAY(text.indexOf('z')), SAY(text.lastIndexOf('l'));
    SAY(text.lastIndexOf("llo", 8)), SAY(text.substring(12, 7)), SAY(text.substring(13)), SAY(text.substring(40));
    SAY(text.startsWith("hello", 7)), SAY(text.endsWith("world")), SAY(text.equalsIgnoreCase("HELLO, HELLO WORLD"));
    text.replace("llo", "y");
    SAY(text);
    text.replace("y", "yyy");
    text.remove(2, 3);
    text.setCharAt(0, 'J');
    text.toUpperCase();
    SAY(text), SAY(text < "K"), SAY(text == text.c_str()), SAY(text.compareTo("A") > 0);
    SAY(String(255, HEX)), SAY(String(-3)), SAY(String(1.5)), SAY(String(3.0, 0)), SAY(String(2.71828F, 3));
    SAY(String('a') + 'b' + 1 + 2U + uint8_t(3) + 4.5 + F("c") + "d"), SAY("x" + String(7L)), SAY(5 + String("y"));
    SAY(String(" -12x").toInt()), SAY(String("x1").toInt()), SAY(String("2.5e1").toFloat());
    char part[4];
    text.toCharArray(part, sizeof part, 1);
    SAY(part);
    text = 42;
    SAY(text);
}

static void calculate()
{
    SAY(map(512, 0, 1023, 0, 255)), SAY(map(-7, 0, 10, 100, 0)), SAY(constrain(300, 0, 255)), SAY(min(2, 1.5));
    SAY(max(3U, 2)), SAY(abs(-3)), SAY(sq(9)), SAY(word(1, 2)), SAY(highByte(0x1234)), SAY(bitRead(B00101000, 3));
    SAY(isAlpha('a')), SAY(isWhitespace('\n')), SAY(isHexadecimalDigit('F')), SAY(digitalPinToInterrupt(3));
    SAY(random(1000)), SAY(random(-50, 50)), SAY(random(0)), SAY(random(5, 5));
    randomSeed(12345);
    SAY(random(100000));
}

static void read_inputs()
{
    SAY(Serial.parseInt()), SAY(Serial.parseFloat()), SAY(Serial.readStringUntil(';')), SAY(Serial.find("end"));
    SAY(Serial.read()), SAY(Serial.read());
    pinMode(3, INPUT_PULLUP);
    SAY(analogRead(A2)), SAY(digitalRead(3)), SAY(digitalRead(4));
}

void setup()
{
    Serial.begin(115200);
    print_numbers();
    use_strings();
    calculate();
    read_inputs();
}

void loop()
{
}
