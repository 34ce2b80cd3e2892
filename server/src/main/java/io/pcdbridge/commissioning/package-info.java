/** What {@code scan}, {@code read} and {@code write} do, on the same engine as the server. */
@NullMarked
package io.pcdbridge.commissioning;

import org.jspecify.annotations.NullMarked;
