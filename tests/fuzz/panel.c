#include "panels/load.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static panel_t panel;
    problem_t problem = {""};
    if (!panel_parse("panel.json", (const char *)data, size, &panel, &problem))
        REQUIRE(strncmp(problem.text, "panel.json", strlen("panel.json")) == 0);
    return 0;
}
