<script setup lang="ts">
import { NButton, NProgress } from "naive-ui";
import { showNote } from "../shell/notices.ts";
import { useJobs, type Job } from "./jobs.ts";

const jobs = useJobs();
const percentOf = ({ step, fraction, steps }: Job) => Math.floor((100 * (step + fraction)) / steps);

async function cancel(job: Job): Promise<void> {
  await jobs.cancel(job);
  showNote(`Cancelled: ${job.title}.`);
}

function statusOf({ cancelled, step, steps, message }: Job): string {
  if (cancelled) return "Stopping…";
  return [steps > 1 && `${step + 1} of ${steps}`, message].filter(Boolean).join(": ");
}
</script>

<template>
  <section v-if="jobs.running.length > 0" class="jobs" aria-label="Running">
    <div v-for="job in jobs.running" :key="job.id" class="row">
      <div class="grow">
        <div class="row">
          <span class="grow clipped">
            {{ job.title }} <span class="muted">{{ statusOf(job) }}</span>
          </span>
          <span class="muted">{{ percentOf(job) }} %</span>
        </div>
        <NProgress
          :percentage="percentOf(job)"
          :show-indicator="false"
          :height="4"
          color="var(--accent)"
          :aria-label="job.title"
          processing
        />
      </div>
      <NButton size="small" :disabled="job.cancelled" @click="cancel(job)">Cancel</NButton>
    </div>
  </section>
</template>

<style scoped>
.jobs {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  max-height: 30%;
  padding: 8px 12px;
  overflow: auto;
  border-top: 1px solid var(--line);
  background: var(--surface-raised);
}
</style>
