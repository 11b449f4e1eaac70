#!/usr/bin/env bash
# A git URL installs into a clean environment and runs the quickstart.
source "$(dirname "$0")/common.sh"

git init --quiet
git add --all
git -c user.name=check -c user.email= -c commit.gpgsign=false commit --quiet --message Copy

new_environment
pip_install "git+file://$PWD"
run_quickstart
