// SPDX-License-Identifier: MIT OR GPL-2.0-only
// A board with no hardware behind it: GPIO chips, SPI controllers and a PWM chip that log what
// reaches them. Each is a platform device, so unbinding it in sysfs makes it vanish.
#include <linux/module.h>

#include "vboard.h"

static struct platform_driver* const drivers[] = {&vboard_gpio_driver, &vboard_spi_driver,
                                                  &vboard_pwm_driver};
static struct platform_device* devices[VBOARD_GPIO_CHIPS + VBOARD_SPI_BUSES + 1];
static unsigned device_count;

static int add_devices(const struct platform_driver* driver, int count) {
    int id;

    for (id = 0; id < count; ++id) {
        struct platform_device* device =
            platform_device_register_simple(driver->driver.name, id, NULL, 0);

        if (IS_ERR(device)) {
            return PTR_ERR(device);
        }
        devices[device_count++] = device;
    }
    return 0;
}

static void vboard_exit(void) {
    vboard_cape_exit();
    while (device_count > 0) {
        platform_device_unregister(devices[--device_count]);
    }
    platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
    vboard_log_exit();
}

static int __init vboard_init(void) {
    int error = vboard_log_init();

    if (error) {
        return error;
    }
    error = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
    if (error) {
        vboard_log_exit();
        return error;
    }
    error = add_devices(&vboard_gpio_driver, VBOARD_GPIO_CHIPS)
                ?: add_devices(&vboard_spi_driver, VBOARD_SPI_BUSES)
                ?: add_devices(&vboard_pwm_driver, 1);
    if (error) {
        vboard_exit();
    }
    return error;
}

module_init(vboard_init);
module_exit(vboard_exit);
MODULE_DESCRIPTION("Virtual board for ledd's system test");
MODULE_LICENSE("Dual MIT/GPL");
