/** The statistics and the MBeans. */
@NullMarked
package io.cuckoomap.jcache.internal.management;

import org.jspecify.annotations.NullMarked;
