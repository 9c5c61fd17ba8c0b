#include "panels/load.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static panel_t panel;
    panel_error_t error = {""};
    if (!panel_parse("panel.json", (const char *)data, size, &panel, &error))
        REQUIRE(strncmp(error.text, "panel.json", strlen("panel.json")) == 0);
    return 0;
}
