/** Segments: buckets, and the protocol that keeps them readable. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.segment;

import org.jspecify.annotations.NullMarked;
