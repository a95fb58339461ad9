// SPDX-License-Identifier: MIT OR GPL-2.0-only
// /dev/gpiomem for the emulated Pi: Raspberry Pi's kernels have it, and Debian's does not.
//
// What ledd's unit and udev rules rely on is as it is there: the node has a major number of its
// own, listed in /proc/devices as "gpiomem", and a class of that name. It maps the one page of GPIO
// registers, whatever offset is asked for.
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>

#define NAME "gpiomem"
#define BCM2837_GPIO_BASE 0x3f200000

static int map(struct file* file, struct vm_area_struct* area) {
    if (area->vm_end - area->vm_start < PAGE_SIZE) {
        return -EINVAL;
    }
    area->vm_page_prot = pgprot_noncached(area->vm_page_prot);
    return remap_pfn_range(area, area->vm_start, BCM2837_GPIO_BASE >> PAGE_SHIFT, PAGE_SIZE,
                           area->vm_page_prot);
}

static const struct file_operations operations = {.owner = THIS_MODULE, .mmap = map};
static struct class class = {.name = NAME};
static int major;

static int __init gpiomem_init(void) {
    int error;

    major = register_chrdev(0, NAME, &operations);
    if (major < 0) {
        return major;
    }
    error = class_register(&class);
    if (!error) {
        error = PTR_ERR_OR_ZERO(device_create(&class, NULL, MKDEV(major, 0), NULL, NAME));
        if (error) {
            class_unregister(&class);
        }
    }
    if (error) {
        unregister_chrdev(major, NAME);
    }
    return error;
}

static void __exit gpiomem_exit(void) {
    device_destroy(&class, MKDEV(major, 0));
    class_unregister(&class);
    unregister_chrdev(major, NAME);
}

module_init(gpiomem_init);
module_exit(gpiomem_exit);
MODULE_DESCRIPTION("/dev/gpiomem for ledd's emulated Raspberry Pi");
MODULE_LICENSE("Dual MIT/GPL");
