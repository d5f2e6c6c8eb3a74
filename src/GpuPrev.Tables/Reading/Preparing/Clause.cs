namespace GpuPrev.Tables.Reading;

internal enum Relation
{
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

/// <summary>A setting such as age&gt;=15: a column, a relation and what follows it.</summary>
internal sealed record Clause(Mention Setting, string Column, Relation Relation, string Operand)
{
    /// <summary>The longer signs come first.</summary>
    private static readonly (string Sign, Relation Relation)[] Signs =
    [
        ("<=", Relation.AtMost),
        (">=", Relation.AtLeast),
        ("!=", Relation.Unequal),
        ("<>", Relation.Unequal),
        ("==", Relation.Equal),
        ("=", Relation.Equal),
        ("<", Relation.Below),
        (">", Relation.Above),
        ("≤", Relation.AtMost),
        ("≥", Relation.AtLeast),
        ("≠", Relation.Unequal),
    ];

    public bool IsOrdering => Relation is not (Relation.Equal or Relation.Unequal);

    public static Clause Parse(string setting, string text)
    {
        Mention typed = Mentions.Setting(setting, text);
        for (int place = 1; place < text.Length; place++)
        {
            if (
                Array.Find(Signs, each => text.AsSpan(place).StartsWith(each.Sign)) is ({ } sign, var relation)
                && text[(place + sign.Length)..].Trim() is [_, ..] operand
            )
            {
                return new(typed, text[..place].Trim(), relation, operand);
            }
        }

        string example = setting switch
        {
            "band" => "age=0,15,50",
            "cutoff" => "od>=1.1",
            _ => "age>=15",
        };
        throw new UsageException(
            $"{typed}: write a column, a sign and a value, as in {Mentions.Setting(setting, example)}; a shell needs quotes round < and >"
        );
    }
}
