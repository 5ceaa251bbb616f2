-- The submit filter of .ci/slurm. Each of these accounts meets the rules of one kind of site.

local function asks_memory(job) return job.min_mem_per_node or job.min_mem_per_cpu end

local rules = {
    ["memory-by-cpu"] = function(job)
        return job.min_mem_per_node and "Use --mem-per-cpu, and not --mem."
    end,
    ["no-memory"] = function(job)
        return asks_memory(job) and "The --mem options are not allowed here."
    end,
    ["by-time"] = function(job)
        if job.partition or job.qos then return "Do not name a partition or a QOS." end
        job.partition = job.time_limit <= 180 and "three-hours,main" or "half-day"
        job.qos = job.time_limit <= 60 and "hour" or "normal"
    end,
    ["whole-if-long"] = function(job)
        job.partition = job.time_limit <= 60 and "main" or "exclusive"
    end,
    ["qos-by-partition"] = function(job)
        if job.qos then return "Do not name a QOS." end
        job.qos = job.partition == "three-hours" and "few" or "normal"
    end,
    ["any-partition"] = function(job)
        job.partition = job.partition or "main,three-hours"
    end,
    ["constraint"] = function(job)
        return not job.features and "Choose nodes with --constraint."
    end,
    ["no-arrays"] = function(job)
        return job.array_inx and "-----\nProject 7 has used up its hours.\nWrite to us.\n-----"
    end,
}

function slurm_job_submit(job)
    local refusal = rules[job.account] and rules[job.account](job)
    if not refusal then return slurm.SUCCESS end
    slurm.log_user("%s", refusal)
    return slurm.ERROR
end

function slurm_job_modify() return slurm.SUCCESS end
