/**
 * Reads the tag lists that users already have into rows of text, and writes our own CSV. It knows
 * nothing of devices: {@code config.tag} turns the rows into tags.
 */
@NullMarked
package io.pcdbridge.config.taglist;

import org.jspecify.annotations.NullMarked;
