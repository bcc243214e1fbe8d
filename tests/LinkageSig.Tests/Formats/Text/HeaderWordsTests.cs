using LinkageSig.Formats;

namespace LinkageSig.Tests.Formats;

public class HeaderWordsTests
{
    private static readonly HeaderWords Vocabulary = new("POSITION POS", "CM", "MB", "ID");

    [Theory]
    [InlineData("Position (cM)", "POSITION CM")]
    [InlineData("POSCM", "POSITION CM")]
    [InlineData("deCODE_cM", "DE CODE CM")]
    [InlineData("rutgersPoscM", "RUTGERS POSITION CM")]
    [InlineData("Build37PosMb", "BUILD 37 POSITION MB")]
    [InlineData("Lipid", "LIPID")]
    public void A_name_is_cut_into_its_words(string header, string words) =>
        Assert.Equal(words, string.Join(' ', Vocabulary.Read(header).Words));

    [Theory]
    [InlineData("Kindred_ID,Individual_ID,Paternal_ID,Maternal_ID,Gender")]
    [InlineData("Family No.,Subject Number,Father's ID,Mother's ID,Sex (1=M)")]
    [InlineData("pedigreeName,patientId,biologicalFather,biologicalMother,sex_at_birth")]
    [InlineData("FAMNUM,INDNUM,DADNUM,MUMNUM,SEXCODE")]
    [InlineData("ped,id,fid,mid,sex")]
    [InlineData("FID,IID,PID,MID,SEX")]
    public void Pedigree_columns_are_known_by_their_words(string header) =>
        Assert.Equal(new PersonColumns(0, 1, 2, 3, 4, -1), PersonColumns.Of(header.Split(',')));

    [Fact]
    public void A_phenotype_that_mentions_a_relative_is_not_a_pedigree_column() =>
        Assert.Equal(
            new PersonColumns(-1, 0, -1, -1, -1, -1),
            PersonColumns.Of(["ID", "Family_History", "Father_Age", "Maternal_BMI", "Sex_Hormone"])
        );
}
