namespace GpuPrev.Tables.Reading;

/// <summary>Persons who have a result, and are left out for lack of something else.</summary>
internal static class Omissions
{
    /// <summary>Says how many they are, and returns the notice for the results. Null if there are none.</summary>
    /// <param name="leftOut">How many they are.</param>
    /// <param name="used">How many are not left out.</param>
    /// <param name="who">Which they are, to follow "persons".</param>
    /// <param name="terminal">For the message.</param>
    public static Notice? Of(long leftOut, double used, string who, Terminal terminal)
    {
        if (leftOut == 0)
        {
            return null;
        }

        string message = $"left out {Wording.Counted(leftOut, "person")} {who}";
        double share = leftOut / (leftOut + used);
        var remark = Notice.Remark(NoticeCode.RowsLeftOut, message, ("persons", leftOut), ("share", share));
        terminal.Tell(remark);
        return share < Notice.MaterialShare
            ? remark
            : remark with
            {
                Status = Status.Doubtful,
                Message =
                    $"{message}, who are {Text.Percent(share)} of those with a result, and may differ from the rest: "
                    + "supply what they lack, or remove them and report it for the rest",
            };
    }
}
