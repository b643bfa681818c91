/** Single-key operations and cursors, for each kind of key. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.store;

import org.jspecify.annotations.NullMarked;
