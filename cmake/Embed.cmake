# Writes the files of FOLDER into the C source OUTPUT, as the table of base/templates.h.
file(GLOB_RECURSE names RELATIVE "${FOLDER}" "${FOLDER}/*")
set(arrays "")
set(rows "")
foreach(name IN LISTS names)
  string(MAKE_C_IDENTIFIER "${name}" symbol)
  file(READ "${FOLDER}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char ${symbol}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", (const char *)${symbol}},\n")
endforeach()
file(WRITE "${OUTPUT}"
     "#include \"base/templates.h\"\n${arrays}const Template built_in_templates[] = {\n${rows}    {0}};\n")
