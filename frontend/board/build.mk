BOARD_FILES := $(sort $(wildcard frontend/board/boards/*.json))
FRONTEND_SOURCES += $(call sources,frontend/board) $(BUILD)/builtin_boards.c

# The text of each board is compiled in, and is read by the code that reads a user's file.
$(BUILD)/builtin_boards.c: $(BOARD_FILES)
	@mkdir -p $(@D)
	{ echo '#include "frontend/board/board.h"'; echo 'const builtin_board_t builtin_boards[] = {'; \
	  for file in $(BOARD_FILES); do \
	      echo "{\"$$(basename $$file .json)\","; sed 's/["\\]/\\&/g; s/.*/"&\\n"/' $$file; echo '},'; \
	  done; echo '{0}};'; } >$@.part
	@mv $@.part $@
