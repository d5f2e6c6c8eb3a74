namespace GpuPrev.Tables;

/// <summary>An <see cref="EstimateJob"/>'s settings as a shard stores them: the words of the tool's command.</summary>
internal static class StoredSettings
{
    /// <summary>The job that wrote some shards, with its merge's outputs.</summary>
    public static EstimateJob FromWords(IReadOnlyList<string> stored, MergeJob merge)
    {
        // The first two words are the command and the input's path.
        string[] totalsFile = merge.TotalsOutput is { } path ? [Flags.ToWord(Setting("totals", path))] : [];
        var words = new CommandWords([.. stored.Skip(2), .. totalsFile]);
        var job = new EstimateJob(words.Fill(new TableInput(stored[1])))
        {
            Options = words.Fill(new EstimateOptions { Backend = Backend.Cpu }),
            Totals = TotalSettings.From(words),
            Output = merge.Output,
            Report = merge.Report,
        };
        return words.Fill(job);
    }

    /// <summary>
    /// For a job that did not come from the tool. It gives the settings that decide a result, unless they are the defaults.
    /// </summary>
    public static string[] ToWords(EstimateJob job)
    {
        var counts = new SingleSurvey { Positive = job.Input.Counts?.Positive, Tested = job.Input.Counts?.Tested };
        Mention[] stated =
        [
            .. Differences(job, new EstimateJob(job.Input)),
            .. Differences(job.Options, new EstimateOptions()),
            .. Differences(job.Input, new TableInput("")),
            .. Differences(counts, new SingleSurvey()),
            .. job.Totals is null ? [] : Differences(job.Totals, new TotalSettings("")),
        ];
        string[] start = job.Input.Path is null
            ? [EstimateShardHeader.Kind]
            : [EstimateShardHeader.Kind, job.Input.Path];
        return [.. start, .. stated.OrderBy(setting => setting.Name, StringComparer.Ordinal).Select(Flags.ToWord)];
    }

    private static IEnumerable<Mention> Differences(object owner, object usual) =>
        from setting in SettingList.Of(usual)
        where setting.Topic is not (Topic.Output or Topic.Machine) && !Equals(setting.ValueIn(owner), setting.Default)
        from text in SettingText.Write(setting.ValueIn(owner))
        select Setting(setting.Name, text);
}
