// SPDX-License-Identifier: MIT OR GPL-2.0-only
// While the parameter `cape_universal` is set, the board has the habits of a BeagleBone that boots
// with that overlay. Every header line is in use under its pin's name, yet can be requested; and
// spidev0.0 is there, but nothing leaves it until its pins are switched to SPI in sysfs.
#include <linux/module.h>
#include <linux/string.h>

#include "vboard.h"

static struct pin {
    const char* device_name;
    const char* spi_state;
    char state[16];
    struct platform_device* device;
} pins[] = {{"ocp:P9_18_pinmux", "spi"}, {"ocp:P9_22_pinmux", "spi_sclk"}};

static struct platform_device* ocp;

bool vboard_spi_has_pins(int bus) {
    unsigned i;

    for (i = 0; ocp && bus == 0 && i < ARRAY_SIZE(pins); ++i) {
        if (!sysfs_streq(pins[i].state, pins[i].spi_state)) {
            return false;
        }
    }
    return true;
}

static ssize_t state_show(struct device* device, struct device_attribute* attribute, char* text) {
    const struct pin* pin = dev_get_drvdata(device);

    return sysfs_emit(text, "%s\n", pin->state);
}

static ssize_t state_store(struct device* device, struct device_attribute* attribute,
                           const char* text, size_t bytes) {
    struct pin* pin = dev_get_drvdata(device);

    return sscanf(text, "%15s", pin->state) == 1 ? bytes : -EINVAL;
}

static DEVICE_ATTR_RW(state);

static void remove_multiplexers(void) {
    unsigned i;

    for (i = 0; i < ARRAY_SIZE(pins); ++i) {
        platform_device_unregister(pins[i].device);
        pins[i].device = NULL;
    }
    platform_device_unregister(ocp);
    ocp = NULL;
}

static int add_multiplexers(void) {
    int error;
    unsigned i;

    ocp = platform_device_register_simple("ocp", PLATFORM_DEVID_NONE, NULL, 0);
    error = PTR_ERR_OR_ZERO(ocp);
    for (i = 0; !error && i < ARRAY_SIZE(pins); ++i) {
        struct pin* pin = &pins[i];

        strscpy(pin->state, "default", sizeof(pin->state));
        pin->device = platform_device_register_data(&ocp->dev, pin->device_name,
                                                    PLATFORM_DEVID_NONE, NULL, 0);
        error = PTR_ERR_OR_ZERO(pin->device);
        if (!error) {
            platform_set_drvdata(pin->device, pin);
            error = device_create_file(&pin->device->dev, &dev_attr_state);
        }
    }
    return error;
}

void vboard_cape_exit(void) {
    vboard_gpio_claim_header(false);
    remove_multiplexers();
}

static int set_cape_universal(const char* text, const struct kernel_param* parameter) {
    bool wanted;
    int error = kstrtobool(text, &wanted);

    vboard_cape_exit();
    if (!error && wanted) {
        error = add_multiplexers() ?: vboard_gpio_claim_header(true);
    }
    return error;
}

module_param_call(cape_universal, set_cape_universal, NULL, NULL, 0200);
MODULE_PARM_DESC(cape_universal, "Whether to behave as a BeagleBone with that overlay");
