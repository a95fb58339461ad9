// The verbs that fit a config to this board.
#include "ledd/cli/command_line.h"
#include "ledd/cli/offline.h"
#include "verb_groups.h"

namespace ledd::cli {
namespace {

void add_doctor_verb(CommandLine& line) {
    auto& given = line.keep<DoctorOptions>();
    Verb verb = line.add(group::setting_up, "doctor", "Check this board against a config");
    verb.config_file(given.file);
    verb.text(
        "--root", "DIR", [&](const std::string& text) { given.root = text; },
        "Look for /sys, /dev and /boot under this directory");
    const Argument json = verb.json(given.json);
    const Argument fix =
        verb.flag("--fix", given.fix, "Make the changes to the boot files").excludes(json);
    verb.flag("--yes", given.yes, "Make them without asking").needs(fix);
    verb.notes(R"(Needs no daemon, and drives no pin. --fix shows the difference and asks first, and
keeps each old file as FILE.bak.

Examples:
  leddctl doctor
  sudo leddctl doctor --fix)");
    verb.action([&] { line.exit_with(doctor(given)); });
}

}  // namespace

void add_board_verbs(CommandLine& line) {
    add_doctor_verb(line);
}

}  // namespace ledd::cli
