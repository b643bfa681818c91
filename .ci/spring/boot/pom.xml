<?xml version="1.0" encoding="UTF-8"?>
<!--
  Runs the applications of adapters/spring-boot's tests on the installed jars, with the version of
  Boot and the starters (the profiles below) that .ci/check-spring passes.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cuckoomap</groupId>
    <artifactId>cuckoomap-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../../.mvn/parent.xml</relativePath>
  </parent>

  <artifactId>check-spring-boot</artifactId>

  <properties>
    <tests.left.out>MetersTest</tests.left.out>
    <!-- The tests end before the optimizing compiler pays off. -->
    <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.cuckoomap</groupId>
      <artifactId>cuckoomap-spring-boot</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-json</artifactId>
      <version>${boot.version}</version>
    </dependency>
    <dependency>
      <!-- An application that leaves Caffeine often still has it on the class path. -->
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
      <version>3.3.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <testSourceDirectory>../../../adapters/spring-boot/src/test/java</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <testExcludes>
            <exclude>**/${tests.left.out}.java</exclude>
          </testExcludes>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>actuator</id>
      <properties>
        <tests.left.out>none</tests.left.out>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.springframework.boot</groupId>
          <artifactId>spring-boot-starter-actuator</artifactId>
          <version>${boot.version}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>cache</id>
      <dependencies>
        <dependency>
          <groupId>org.springframework.boot</groupId>
          <artifactId>spring-boot-starter-cache</artifactId>
          <version>${boot.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
