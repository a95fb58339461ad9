// The verbs that fit a config to this board.
#include "ledd/cli/command_line.h"
#include "ledd/cli/offline.h"
#include "verb_groups.h"

namespace ledd::cli {
namespace {

void add_doctor_verb(CommandLine& line) {
    struct Values {
        std::string file;
        std::string root = "/";
        bool json = false;
    };
    auto& given = line.keep<Values>();
    Verb verb = line.add(group::setting_up, "doctor", "Check this board against a config");
    verb.config_file(given.file);
    verb.text(
        "--root", "DIR", [&](const std::string& text) { given.root = text; },
        "Look for /sys, /dev and /boot under this directory");
    verb.json(given.json);
    verb.notes(R"(Needs no daemon, and drives no pin.

Example:
  leddctl doctor)");
    verb.action([&] { line.exit_with(doctor(given.file, given.root, given.json)); });
}

}  // namespace

void add_board_verbs(CommandLine& line) {
    add_doctor_verb(line);
}

}  // namespace ledd::cli
