/** Makes tags from their keys, which come from HOCON, a tag list or a raw address. */
@NullMarked
package io.pcdbridge.config.tag;

import org.jspecify.annotations.NullMarked;
