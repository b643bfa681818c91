/** Delivers events to listeners, in the order of the changes to each key. */
@NullMarked
package io.cuckoomap.jcache.internal.event;

import org.jspecify.annotations.NullMarked;
