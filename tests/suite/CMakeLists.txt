mf_add_python_test(suite SCRIPT run.py ARGUMENTS --quick --jobs 1 LABELS verification)
