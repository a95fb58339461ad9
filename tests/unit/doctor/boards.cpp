// What the doctor says of any board.
#include "trees.h"

using namespace trees;

TEST_CASE("each board's divider gives its own pulse widths") {
    const auto check_board = [](const Tree& tree, const std::string& widths, bool unconfirmed) {
        CHECK_THAT(tree.problems(strip), says_nothing());
        CHECK_THAT(tree.notes(strip), has_text("a zero is " + widths));
        CHECK((tree.notes(strip).find("unconfirmed") != std::string::npos) == unconfirmed);
    };
    check_board(Tree(pi3, "core_freq=250"), "304 ns high and 912 ns low", false);
    check_board(Tree(zero2, "core_freq_min=400"), "305 ns high and 915 ns low", false);
    check_board(Tree(pi4, "core_freq=500\r\ncore_freq_min=500\r\n"), "304 ns high and 912", false);
    check_board(Tree(pi4, "hdmi_enable_4kp60=1\ncore_freq_fixed=1"), "305.5 ns high and 916.4",
                false);
    check_board(Tree(pi5, ""), "310 ns high and 930 ns low", true);
    check_board(Tree(beaglebone, ""), "312.5 ns high and 937.5 ns low", true);
    CHECK_THAT(Tree("Some other board").notes(strip), has_text("divider is not known"));
}

TEST_CASE("3.2 MHz misses the timing on a Pi 5, but not on a BeagleBone") {
    const std::string slow = strip_on("0", R"("speed_hz": 3200000)");
    CHECK_THAT(Tree(pi5).problems(slow), has_text("320 and 960 ns"));
    CHECK(Tree(beaglebone).problems(slow).empty());
}

TEST_CASE("a core clock that is not pinned matters to an SM16704, and not to a clocked chip") {
    CHECK_THAT(Tree(pi3, "").problems(strip), has_text("488 ns"));
    CHECK_THAT(Tree(zero2, "#core_freq=250").problems(strip), has_text("Add core_freq=250 to"));
    CHECK_THAT(Tree(pi4, "core_freq=500").problems(strip), has_text("760 ns"));
    CHECK_THAT(Tree(pi4, "").problems(strip), has_text("core_freq=500 and core_freq_min=500"));
    CHECK(Tree(pi4, "")
              .problems(R"("chip": "SM16716", "spi": {"device": "/dev/spidev0.0"})")
              .empty());
}

TEST_CASE("config.txt is read as the firmware reads it") {
    const auto pinned = [](const Tree& tree) { return tree.problems(strip).empty(); };
    CHECK(pinned(Tree(pi4, "[pi3]\n[pi4]\ncore_freq_min=500")));
    CHECK(pinned(Tree(pi4, "[none]\n[all]\ncore_freq_min=500")));
    CHECK(pinned(Tree(zero2, "[pi02]\ncore_freq=250")));
    CHECK_FALSE(pinned(Tree(pi4, "[cm4]\ncore_freq_min=500")));
    CHECK_FALSE(pinned(Tree(pi3, "core_freq=250\ncore_freq=400")));

    const Tree old(pi3);
    old.remove("/boot/firmware");
    old.write("/boot/config.txt", "include config.txt\n");
    CHECK_THAT(old.problems(strip), has_text("to /boot/config.txt"));
    old.write("/boot/config.txt", "include leds.txt\n");
    old.write("/boot/leds.txt", "core_freq=250\n");
    CHECK(pinned(old));
}

TEST_CASE("a missing SPI device gets the board's own fix") {
    const auto without_spi = [](const Tree& tree) {
        tree.remove("/dev");
        CHECK_THAT(tree.problems(strip), has_text("modprobe spidev"));
        tree.remove("/sys/class");
        return tree.problems(strip);
    };
    CHECK_THAT(without_spi(Tree(pi4)), has_text("Add dtparam=spi=on to /boot/firmware/config.txt"));
    CHECK_THAT(without_spi(Tree(pi5, "dtparam=spi=on")), has_text("so reboot"));
    CHECK_THAT(without_spi(Tree(beaglebone)), has_text("BB-SPIDEV0-00A0.dtbo to /boot/uEnv.txt"));
    CHECK_THAT(Tree(pi5).problems(strip_on("1")), has_text("dtoverlay=spi1-1cs"));
}

TEST_CASE("a bufsiz that is too small is traced to its cause") {
    const Tree tree(pi4);
    const std::string long_strip = strip + R"("count": 245)";
    CHECK(tree.problems(strip + R"("count": 244)").empty());
    CHECK_THAT(tree.problems(long_strip), has_text("spidev.bufsiz=65536"));
    CHECK_THAT(tree.problems(long_strip), has_text("/boot/firmware/cmdline.txt"));
    CHECK_THAT(Tree(beaglebone).problems(long_strip), has_text("/boot/uEnv.txt"));

    tree.write("/boot/firmware/config.txt", "force_turbo=1\nspidev.bufsiz=65536");
    CHECK_THAT(tree.problems(long_strip), has_text("no effect in config.txt"));
    tree.write("/boot/firmware/cmdline.txt", "rootwait\nspidev.bufsiz=65536\n");
    CHECK_THAT(tree.problems(long_strip), has_text("not on the first line"));
    tree.write("/boot/firmware/cmdline.txt", "rootwait spidev.bufsiz=65536\n");
    CHECK_THAT(tree.problems(long_strip), has_text("has not booted with that"));
    tree.write("/proc/cmdline", "console=tty1 rootwait,spidev.bufsiz=65536\n");
    CHECK_THAT(tree.problems(long_strip), has_text("Put a space for the comma"));

    tree.write("/proc/cmdline", "console=serial0,115200 spidev.bufsiz=65536\n");
    tree.write("/sys/module/spidev/parameters/bufsiz", "65536\n");
    CHECK(tree.problems(long_strip).empty());
}

TEST_CASE("an SM16704 needs a controller with DMA") {
    const Tree four(pi4);
    four.add_bus("4", "status");
    CHECK_THAT(four.problems(strip_on("4")), has_text("SPI4 has no DMA"));
    four.add_bus("4", "dmas");
    CHECK(four.problems(strip_on("4")).empty());
    CHECK_THAT(Tree(pi3).problems(strip_on("1")), has_text("Move the chain to SPI0"));
    CHECK_THAT(Tree(pi5).problems(strip_on("1")), !has_text("DMA"));
}

TEST_CASE("a pin of an SPI bus in use is no GPIO") {
    const Tree tree(pi4);
    CHECK_THAT(tree.problems(sign_on(R"("GPIO10")")), has_text("is the MOSI of SPI0"));
    CHECK_THAT(tree.problems(sign_on("8", R"("chip": "pinctrl-bcm2711")")),
               has_text("chip select 0 of SPI0"));
    CHECK(tree.problems(sign_on(R"("GPIO20")")).empty());
    tree.add_bus("3", "status");
    CHECK(tree.problems(sign_on(R"("GPIO20")")).empty());
    tree.write("/dev/spidev3.1", "");
    CHECK_THAT(tree.problems(sign_on(R"("GPIO20")")), has_text("chip select 1 of SPI3"));
    CHECK(Tree(pi4, "dtoverlay=spi0-1cs,no_miso").problems(sign_on(R"("GPIO9")")).empty());

    const Tree bone(beaglebone);
    CHECK_THAT(bone.problems(R"("chip": "SM16716", "gpio": {"data": "P9_21", "clock": "P9_12"})"),
               says_nothing());
    CHECK_THAT(bone.problems(sign_on(R"("P9_21")")),
               has_text("\"GPIO24\" is a Raspberry Pi's pin"));
    CHECK_THAT(bone.problems(R"("chip": "SM16106", "spi": {"device": "/dev/spidev0.0"},
                                "gpio": {"latch": "P9_21"})"),
               has_text("MISO of SPI0"));
}

TEST_CASE("lines must exist, differ and be free") {
    const Tree tree(pi4);
    hw::GpioChips chips{{{.path = "/dev/gpiochip0", .label = "pinctrl-bcm2711"}}};
    auto& lines = chips.readable[0].lines;
    lines.resize(28);
    lines[10] = {"SPI_MOSI"};
    lines[22] = {"GPIO22", true, "onewire"};
    lines[24] = {"GPIO24", true, "ledd:a"};
    const std::string chip = R"("chip": "gpiochip0")";
    CHECK(tree.problems(sign_on("23", chip), &chips).empty());
    CHECK_THAT(tree.problems(sign_on("24", chip), &chips), has_text("is the same pin as line 24"));
    CHECK_THAT(tree.problems(sign_on(R"("GPIO22")"), &chips), has_text(R"(held by "onewire")"));
    CHECK_THAT(tree.problems(sign_on(R"("SPI_MOSI")"), &chips), has_text("MOSI of SPI0"));
    CHECK_THAT(tree.problems(sign_on(R"("P9_12")"), &chips), has_text("no GPIO line is named"));
}

TEST_CASE("permissions are those of the user ledd") {
    const Tree tree(pi5);
    tree.write("/dev/gpiochip0", "", 0600);
    CHECK_THAT(tree.problems(sign), has_text("may not use /dev/gpiochip0 (mode 600"));
    tree.write("/etc/group", "spi:x:" + std::to_string(getegid()) + ":pi,ledd2\n");
    CHECK_THAT(tree.problems(strip), has_text("usermod -aG spi ledd"));
    tree.write("/dev/spidev0.0", "", 0666);
    CHECK(tree.problems(strip).empty());
    tree.write("/etc/passwd", "root:x:0:0::/root:/bin/sh\n");
    CHECK_THAT(tree.problems(strip), has_text("there is no user ledd"));
}

TEST_CASE("a PWM channel must exist") {
    const Tree tree(pi4);
    const std::string dimmed = R"("chip": "SM16106", "gpio": {"data": "D", "clock": "C",
                                  "latch": "L"}, "pwm": {"chip": "pwmchip0", "channel": 2})";
    CHECK_THAT(tree.problems(dimmed), has_text("add dtoverlay=pwm"));
    tree.write("/sys/class/pwm/pwmchip0/npwm", "2\n");
    CHECK_THAT(tree.problems(dimmed), has_text("has 2 channels"));
    tree.write("/sys/class/pwm/pwmchip0/npwm", "4\n");
    tree.write("/sys/class/pwm/pwmchip0/export", "", 0220);
    CHECK(tree.problems(dimmed).empty());
}
