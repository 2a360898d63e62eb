mf_add_library(io_deck
  SOURCES
    side_names.c spelling.c text.c mistakes.c                 # words and messages
    formula.c expression.c                       # expressions
    node.c parse.c syntax.c emit.c override.c    # YAML and the tree
    keys.c reader.c values.c numbers.c rules.c   # from the tree to the struct
    freestream.c goal.c deck.c notes.c starter.c reference.c schema.c
  USES mf_base
  LINKS Iconv::Iconv Yaml::Yaml MuParser::MuParser)
