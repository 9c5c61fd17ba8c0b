# The library alone, for FetchContent, add_subdirectory() and Visual Studio. The Makefile builds everything else.
#
#   oledemu::oledemu       the library. It is static unless BUILD_SHARED_LIBS is on
#   oledemu::static        the static library, always
#   OLEDEMU_EXTRA_PANELS   a list of JSON files, which are built in beside those of panels/
cmake_minimum_required(VERSION 3.14...3.25)

file(STRINGS emu/oledemu.h version REGEX "define OLEDEMU_VERSION ")
string(REGEX MATCH "[0-9]+[.][0-9]+[.][0-9]+" version "${version}")
project(oledemu VERSION ${version} DESCRIPTION "An emulator of OLED display modules" LANGUAGES C)

set(OLEDEMU_EXTRA_PANELS "" CACHE STRING "The absolute paths of more JSON files to build in as panels")
set(root "${PROJECT_SOURCE_DIR}")
set(generated "${PROJECT_BINARY_DIR}/generated")

file(GLOB controllers CONFIGURE_DEPENDS controllers/*.c)
file(GLOB_RECURSE emulator CONFIGURE_DEPENDS emu/*.c)
file(GLOB loader CONFIGURE_DEPENDS panels/*.c)
list(REMOVE_ITEM loader "${root}/panels/compile.c")
file(GLOB panels CONFIGURE_DEPENDS panels/*.json)
list(APPEND panels ${OLEDEMU_EXTRA_PANELS})

function(oledemu_use_our_settings target)
    target_include_directories(${target} PRIVATE "${root}")
    set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF UNITY_BUILD OFF)
    target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS $<$<BOOL:${MINGW}>:__USE_MINGW_ANSI_STDIO=1>)
    if(MSVC)
        target_compile_options(${target} PRIVATE /utf-8)
    endif()
endfunction()

# ---- The built-in panels ----

# A program turns their JSON into C. A cross build makes that program with this computer's own compiler.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    include(ExternalProject)
    set(host "${PROJECT_BINARY_DIR}/host")
    set(compile_panels "${host}/bin/oledemu-compile-panels$<$<BOOL:${CMAKE_HOST_WIN32}>:.exe>")
    set(unset_cross_settings --unset=CC --unset=CFLAGS --unset=LDFLAGS --unset=CMAKE_TOOLCHAIN_FILE)
    ExternalProject_Add(oledemu-compile-panels
        SOURCE_DIR "${root}"
        BINARY_DIR "${host}"
        CONFIGURE_COMMAND ${CMAKE_COMMAND} -E env ${unset_cross_settings} ${CMAKE_COMMAND} -S "${root}" -B "${host}"
            -G "${CMAKE_GENERATOR}" -DCMAKE_BUILD_TYPE=Debug "-DCMAKE_RUNTIME_OUTPUT_DIRECTORY_DEBUG=${host}/bin"
            "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}"
        BUILD_COMMAND ${CMAKE_COMMAND} --build "${host}" --config Debug --target oledemu-compile-panels
        BUILD_ALWAYS ON
        INSTALL_COMMAND "")
else()
    add_executable(oledemu-compile-panels panels/compile.c ${loader} ${controllers})
    oledemu_use_our_settings(oledemu-compile-panels)
    set(compile_panels oledemu-compile-panels)
endif()

add_custom_command(OUTPUT "${generated}/builtin_panels.c"
    COMMAND ${compile_panels} -o "${generated}/builtin_panels.c" ${panels}
    DEPENDS oledemu-compile-panels ${panels} ${loader} ${controllers}
    VERBATIM)
add_custom_target(oledemu-panels DEPENDS "${generated}/builtin_panels.c")

# ---- Inner names ----

# The library's inner names are plain ones, which firmware may use too. A header gives each of them a prefix. A
# definition is a line that starts with a type and a name, and goes on with "(", "[" or " =".
set(sources ${controllers} ${emulator} ${loader})
set(names builtin_panels builtin_panel_count)
foreach(source ${sources})
    file(READ "${source}" text)
    string(REGEX REPLACE "[[]| =" "(" text "${text}")
    string(REGEX MATCHALL "\n[a-z_][a-z0-9_ *]*[ *][a-z0-9_]+[(]" definitions "${text}")
    list(FILTER definitions EXCLUDE REGEX "^\n(static|typedef) ")
    list(TRANSFORM definitions REPLACE "^.*[ *]([a-z0-9_]+)[(]$" "\\1")
    list(APPEND names ${definitions})
endforeach()
list(FILTER names EXCLUDE REGEX "^oledemu_")
list(TRANSFORM names REPLACE ".+" "#define \\0 oledemu_inner_\\0\n")
string(CONCAT definitions ${names})
file(GENERATE OUTPUT "${generated}/inner_names.h" CONTENT "${definitions}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})

# ---- The library ----

# A user's include path gets the one header, and none of the others in emu/.
configure_file(emu/oledemu.h include/oledemu.h COPYONLY)

function(oledemu_add_library target kind)
    add_library(${target} ${kind} ${ARGN} ${sources} "${generated}/builtin_panels.c")
    add_dependencies(${target} oledemu-panels)
    oledemu_use_our_settings(${target})
    target_include_directories(${target} INTERFACE "${PROJECT_BINARY_DIR}/include")
    if(MSVC)
        target_compile_options(${target} PRIVATE "/FI${generated}/inner_names.h")
    else()
        target_compile_options(${target} PRIVATE "SHELL:-include \"${generated}/inner_names.h\"")
    endif()
endfunction()

if(BUILD_SHARED_LIBS)
    oledemu_add_library(oledemu SHARED)
    oledemu_add_library(oledemu-static STATIC EXCLUDE_FROM_ALL)
    set_target_properties(oledemu PROPERTIES
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} WINDOWS_EXPORT_ALL_SYMBOLS ON)
    add_library(oledemu::static ALIAS oledemu-static)
else()
    oledemu_add_library(oledemu STATIC)
    add_library(oledemu::static ALIAS oledemu)
endif()
add_library(oledemu::oledemu ALIAS oledemu)
