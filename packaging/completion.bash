# Bash completion for macroflow.
# shellcheck shell=bash

_macroflow() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local command=${COMP_WORDS[1]} choices=(-f)
  [[ $command == mesh ]] && ((COMP_CWORD > 2)) && command=${COMP_WORDS[2]}
  if ((COMP_CWORD == 1)); then
    choices=(-W 'run sweep check report init mesh --help --version')
  elif [[ $command == mesh ]]; then
    choices=(-W 'info convert --help')
  elif [[ $word == -* ]]; then
    case $command in
    run) choices=(-W '--set --output --restart --quiet --help') ;;
    sweep) choices=(-W '--vary --set --output --restart --quiet --help') ;;
    check) choices=(-W '--set --help') ;;
    info) choices=(-W '--json --help') ;;
    *) choices=(-W --help) ;;
    esac
  elif [[ $before == --set || $before == --vary ]]; then
    choices=(-W '')
  elif [[ $before == --output || $command == report ]]; then
    choices=(-d)
  fi
  mapfile -t COMPREPLY < <(compgen "${choices[@]}" -- "$word")
}

complete -o filenames -F _macroflow macroflow
