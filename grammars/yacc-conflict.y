/* A shift/reduce conflict: which if does an else belong to? */
%token IF "if" THEN "then" ELSE "else" PRINT "print" NUM
%left '+' '-'
%left '*'
%%
program : %empty
        | program stmt ';'
        ;
stmt    : IF expr THEN stmt
        | IF expr THEN stmt ELSE stmt
        | PRINT expr
        ;
expr    : expr '+' expr
        | expr '-' expr
        | expr '*' expr
        | NUM
        ;
