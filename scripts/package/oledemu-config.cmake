# find_package(oledemu) gives oledemu::oledemu (shared), oledemu::static, the stand-ins oledemu::stm32 and
# oledemu::pico, and the command as oledemu::command.
if(TARGET oledemu::oledemu)
    return()
endif()

# The real path, since /lib may be a link to /usr/lib.
get_filename_component(_oledemu_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_oledemu_prefix "${_oledemu_prefix}/../../.." ABSOLUTE)

function(_oledemu_import name kind library headers)
    add_library(oledemu::${name} ${kind} IMPORTED)
    set_target_properties(oledemu::${name} PROPERTIES
        IMPORTED_LOCATION "${_oledemu_prefix}/lib/${library}"
        INTERFACE_INCLUDE_DIRECTORIES "${_oledemu_prefix}/${headers}"
        INTERFACE_LINK_LIBRARIES "${ARGN}")
endfunction()

_oledemu_import(oledemu SHARED liboledemu.so include)
_oledemu_import(static STATIC liboledemu.a include)
_oledemu_import(stm32 STATIC liboledemu-stm32.a include/oledemu/stm32 oledemu::static)
_oledemu_import(pico STATIC liboledemu-pico.a include/oledemu/pico oledemu::static)

add_executable(oledemu::command IMPORTED)
set_target_properties(oledemu::command PROPERTIES IMPORTED_LOCATION "${_oledemu_prefix}/bin/oledemu")
unset(_oledemu_prefix)
