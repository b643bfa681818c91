/** A map's operations on single keys, and its iteration. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.store;

import org.jspecify.annotations.NullMarked;
