/** Immutable homes for entries that cannot have a slot of their own. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.collision;

import org.jspecify.annotations.NullMarked;
