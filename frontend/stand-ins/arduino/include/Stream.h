/* Stream: a Print that can be read. Its calls wait for the next byte for up to the timeout, in virtual time. */
#ifndef Stream_h
#define Stream_h

#include "Print.h"
#include "oledemu_arduino_core.h"

enum LookaheadMode { SKIP_ALL, SKIP_NONE, SKIP_WHITESPACE };

class Stream : public Print
{
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long timeout_ms) { _timeout = timeout_ms; }
    unsigned long getTimeout() const { return _timeout; }

    size_t readBytes(char *bytes, size_t count) { return read_until(NO_BYTE, bytes, count); }
    size_t readBytes(uint8_t *bytes, size_t count) { return read_until(NO_BYTE, bytes, count); }
    size_t readBytesUntil(char end, char *bytes, size_t count) { return read_until(uint8_t(end), bytes, count); }
    size_t readBytesUntil(char end, uint8_t *bytes, size_t count) { return read_until(uint8_t(end), bytes, count); }
    String readString() { return read_string(NO_BYTE); }
    String readStringUntil(char end) { return read_string(uint8_t(end)); }

    bool find(char target) { return find(&target, 1); }
    bool find(const char *target) { return find(target, strlen(target)); }
    bool find(const char *target, size_t length) { return findUntil(target, length, "", 0); }
    bool findUntil(const char *target, const char *end) { return findUntil(target, strlen(target), end, strlen(end)); }
    bool findUntil(const char *target, size_t length, const char *end, size_t end_length)
    {
        const String wanted(target, unsigned(length)), unwanted(end, unsigned(end_length));
        String seen;
        while (!seen.endsWith(wanted)) {
            const int next = end_length && seen.endsWith(unwanted) ? NO_BYTE : timedRead();
            if (next < 0)
                return false;
            seen += char(next);
        }
        return true;
    }

    long parseInt(LookaheadMode mode = SKIP_ALL, char ignored = '\1')
    {
        return read_number(mode, ignored, false).toInt();
    }
    float parseFloat(LookaheadMode mode = SKIP_ALL, char ignored = '\1')
    {
        return read_number(mode, ignored, true).toFloat();
    }

  protected:
    unsigned long _timeout = 1000;

    int timedRead() { return wait_for(&Stream::read); }
    int timedPeek() { return wait_for(&Stream::peek); }

  private:
    enum { NO_BYTE = -1 };

    int wait_for(int (Stream::*take)())
    {
        const unsigned long start_ms = millis();
        int next = (this->*take)();
        while (next < 0 && millis() - start_ms < _timeout)
            next = (this->*take)();
        return next;
    }

    size_t read_until(int end, void *bytes, size_t most)
    {
        size_t count = 0;
        for (int next; count < most && (next = timedRead()) >= 0 && next != end;)
            static_cast<uint8_t *>(bytes)[count++] = uint8_t(next);
        return count;
    }

    String read_string(int end)
    {
        String text;
        for (int next; (next = timedRead()) >= 0 && next != end;)
            text += char(next);
        return text;
    }

    String read_number(LookaheadMode mode, char ignored, bool may_have_point)
    {
        String number;
        for (int next; (next = timedPeek()) >= 0; read()) {
            const bool is_skipped =
                number.isEmpty() ? mode == SKIP_ALL || (mode == SKIP_WHITESPACE && isspace(next)) : next == ignored;
            if (isdigit(next) || (next == '-' && number.isEmpty()) || (next == '.' && may_have_point))
                number += char(next);
            else if (!is_skipped)
                break;
            may_have_point &= next != '.';
        }
        return number;
    }
};

#endif
