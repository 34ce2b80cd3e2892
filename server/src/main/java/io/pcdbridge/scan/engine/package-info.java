/**
 * The engine as other threads see it. Its parts are in the packages below. {@code Engine} has a
 * {@code ChannelRunner} for each channel, and that a {@code DeviceHandle} for each device. These
 * three face other threads; all the rest lives on its channel's loop.
 */
@NullMarked
package io.pcdbridge.scan.engine;

import org.jspecify.annotations.NullMarked;
