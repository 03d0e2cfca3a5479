#!/usr/bin/env node
import('../dist/mkdisk.js');
