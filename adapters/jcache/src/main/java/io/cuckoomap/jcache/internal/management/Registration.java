package io.cuckoomap.jcache.internal.management;

import static io.cuckoomap.jcache.internal.Resources.LOG;
import static java.lang.management.ManagementFactory.getPlatformMBeanServer;

import java.lang.System.Logger.Level;
import java.net.URI;
import javax.cache.CacheException;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;

/** One MBean's place in the platform's MBean server, under the name that JCache prescribes. */
public final class Registration {
  private final Object bean;
  private final String name;
  private boolean registered;

  public Registration(Object bean, String type, URI manager, String cache) {
    this.bean = bean;
    this.name =
        "javax.cache:type=%s,CacheManager=%s,Cache=%s"
            .formatted(type, plain(manager.toString()), plain(cache));
  }

  public synchronized void setRegistered(boolean wanted) {
    if (wanted == registered) {
      return;
    }
    try {
      if (wanted) {
        getPlatformMBeanServer().registerMBean(bean, new ObjectName(name));
      } else {
        getPlatformMBeanServer().unregisterMBean(new ObjectName(name));
      }
      registered = wanted;
    } catch (InstanceAlreadyExistsException e) {
      // Two applications in one server may both have this cache. The first keeps the name.
      LOG.log(Level.WARNING, "Another cache has already registered the MBean " + name);
    } catch (InstanceNotFoundException e) {
      registered = false;
    } catch (JMException e) {
      throw new CacheException("Could not register or unregister the MBean " + name, e);
    }
  }

  /** Replaces the characters that have a meaning in an object name. */
  private static String plain(String text) {
    return text.replaceAll("[,:=\n*?\"]", ".");
  }
}
