#!/usr/bin/env bash
# What Debian calls the things of each architecture that a guest can have.
# shellcheck disable=SC2034 # The scripts that source this use the variables.

choose_architecture() {
    architecture=$1
    case $architecture in
    x86_64)
        debian_architecture=amd64
        kernel_flavour=amd64
        triplet=x86_64-linux-gnu
        compiler_triplet=$triplet
        qemu_package=qemu-system-x86
        ;;
    aarch64)
        debian_architecture=arm64
        kernel_flavour=arm64
        triplet=aarch64-linux-gnu
        compiler_triplet=$triplet
        qemu_package=qemu-system-arm
        ;;
    arm)
        debian_architecture=armhf
        kernel_flavour=armmp
        triplet=arm-linux-gnueabihf
        # A kernel has no floating point, so the compiler for all 32-bit ARM will do.
        compiler_triplet=arm-linux-gnueabi
        qemu_package=qemu-system-arm
        ;;
    *)
        echo "The architecture must be x86_64, aarch64 or arm, and not $architecture." >&2
        exit 2
        ;;
    esac
}
