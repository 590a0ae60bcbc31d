export const T: Record<string, number> = (globalThis as { T?: Record<string, number> }).T ?? {};
