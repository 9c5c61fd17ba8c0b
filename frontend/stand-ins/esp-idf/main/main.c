/* An ESP-IDF project has no main(). Only the library with the runner has this one, since a test brings its own. */
#include "frontend/stand-ins/esp-idf/sdk.h"

void app_main(void);

int main(void)
{
    sdk_start(app_main);
}
